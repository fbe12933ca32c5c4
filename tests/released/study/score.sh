#!/bin/sh
# The sum of the positions of the ones, times the number in factor.txt.
read -r factor <factor.txt
while read -r bits; do
  total=0 position=0
  while [ -n "$bits" ]; do
    position=$((position + 1))
    case $bits in 1*) total=$((total + position)) ;; esac
    bits=${bits#?}
  done
  echo $((total * factor))
done
