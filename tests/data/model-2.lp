\ ejcore-model/2: the objective is the number of the sites added.
\ x1_long_long_long_long_long_long_lo = site "long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long
\ ... long long long long long long long long long long long long long long long long long long long "
\ x2_one = constant 1
Minimize
 objective:
  + x1_long_long_long_long_long_long_lo + 0 x2_one
Subject To
 r1_1:
  + x1_long_long_long_long_long_long_lo >= 1
 one:
  + x2_one >= 1
Binary
 x1_long_long_long_long_long_long_lo
 x2_one
End
