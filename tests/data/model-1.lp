\ ejcore-model/1: the objective is the weight served.
\ x1_7 = site 7
\ x2_north = site "north"
\ x3_0_m1 = site [0, -1]
\ x4_1 = served 1
\ x5_2 = served 2
\ x6_3 = served 3
\ x7_one = constant 1
Maximize
 objective:
  + 0 x1_7 + 0 x2_north + 0 x3_0_m1 + 0.5 x4_1
  + x5_2 + 4 x6_3 + 0 x7_one
Subject To
 r1_1:
  + x2_north - 1 x4_1 >= 0
 r2_2:
  + x2_north + x3_0_m1 - 1 x5_2 >= 0
 r3_3:
  + x1_7 + x3_0_m1 - 1 x6_3 >= 0
 budget:
  + x1_7 + 4 x2_north + 3 x3_0_m1 <= 4
 one:
  + x7_one >= 1
Binary
 x1_7
 x2_north
 x3_0_m1
 x4_1
 x5_2
 x6_3
 x7_one
End
