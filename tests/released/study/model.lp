Maximize
 5 a + 4 b + 3 c + 2 d
Subject To
 4 a + 3 b + 2 c + 2 d <= 6
Binaries
 a b c d
End
