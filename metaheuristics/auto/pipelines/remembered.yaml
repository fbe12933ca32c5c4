type: remember
search: $specialised
