=obj= 8
a 1
c 1
