\ ejcore-model/1: the objective is the cost of the sites added.
\ x1_1 = site 1
\ x2_4 = site 4
\ x3_5 = site 5
\ x4_6 = site 6
\ x5_7 = site 7
\ x6_1 = site "1"
\ x7_North_gate = site "North gate"
\ x8_depot = site "depot"
\ x9__re = site "\u00c5re"
\ x10_0_1 = site [0, 1]
\ x11_one = constant 1
Minimize
 objective:
  + 5.5 x1_1 + 1.5 x2_4 + 3 x3_5 + 1.75 x4_6
  + 4.75 x5_7 + 7 x6_1 + 4.5 x7_North_gate + 4.75 x8_depot
  + 6 x9__re + 4 x10_0_1 + 0 x11_one
Subject To
 r1_0:
  + x1_1 + x6_1 >= 1
 r2_1:
  + x1_1 + x2_4 + x10_0_1 >= 1
 r3_2:
  + x1_1 + x3_5 >= 2
 r4_3:
  + x2_4 + x4_6 >= 1
 r5_4:
  + x1_1 + x2_4 + x3_5 + x5_7 >= 2
 r6_5:
  + x2_4 + x3_5 + x4_6 + x8_depot >= 2
 r7_6:
  + x3_5 + x4_6 + x5_7 + x7_North_gate >= 2
 r8_7:
  + x2_4 + x4_6 + x5_7 + x8_depot
  + x9__re >= 2
 r9_1:
  + x6_1 + x8_depot + x9__re + x10_0_1 >= 1
 r10_North_gate:
  + x4_6 + x7_North_gate + x8_depot + x9__re
  + x10_0_1 >= 2
 r11_depot:
  + x3_5 + x5_7 + x6_1 + x7_North_gate
  + x8_depot >= 2
 r12__re:
  + x5_7 + x6_1 + x7_North_gate + x9__re >= 2
 one:
  + x11_one >= 1
Binary
 x1_1
 x2_4
 x3_5
 x4_6
 x5_7
 x6_1
 x7_North_gate
 x8_depot
 x9__re
 x10_0_1
 x11_one
End
