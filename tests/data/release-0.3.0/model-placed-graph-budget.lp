\ ejcore-model/1: the objective is the weight served.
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
\ x11_0 = served 0
\ x12_1 = served 1
\ x13_2 = served 2
\ x14_3 = served 3
\ x15_4 = served 4
\ x16_5 = served 5
\ x17_6 = served 6
\ x18_7 = served 7
\ x19_1 = served "1"
\ x20_North_gate = served "North gate"
\ x21_depot = served "depot"
\ x22__re = served "\u00c5re"
\ x23_one = constant 1
Maximize
 objective:
  + 0 x1_1 + 0 x2_4 + 0 x3_5 + 0 x4_6
  + 0 x5_7 + 0 x6_1 + 0 x7_North_gate + 0 x8_depot
  + 0 x9__re + 0 x10_0_1 + 1.5 x11_0 + 2.5 x12_1
  + 3.5 x13_2 + 4.5 x14_3 + 5.5 x15_4 + 6.5 x16_5
  + 7.5 x17_6 + 1.5 x18_7 + 2.5 x19_1 + 3.5 x20_North_gate
  + 4.5 x21_depot + 5.5 x22__re + 0 x23_one
Subject To
 r1_0:
  + x1_1 + x6_1 - 1 x11_0 >= 0
 r2_1:
  + x1_1 + x2_4 + x10_0_1 - 1 x12_1 >= 0
 r3_2:
  + x1_1 + x3_5 - 2 x13_2 >= 0
 r4_3:
  + x2_4 + x4_6 - 1 x14_3 >= 0
 r5_4:
  + x1_1 + x2_4 + x3_5 + x5_7
  - 2 x15_4 >= 0
 r6_5:
  + x2_4 + x3_5 + x4_6 + x8_depot
  - 2 x16_5 >= 0
 r7_6:
  + x3_5 + x4_6 + x5_7 + x7_North_gate
  - 2 x17_6 >= 0
 r8_7:
  + x2_4 + x4_6 + x5_7 + x8_depot
  + x9__re - 2 x18_7 >= 0
 r9_1:
  + x6_1 + x8_depot + x9__re + x10_0_1
  - 1 x19_1 >= 0
 r10_North_gate:
  + x4_6 + x7_North_gate + x8_depot + x9__re
  + x10_0_1 - 2 x20_North_gate >= 0
 r11_depot:
  + x3_5 + x5_7 + x6_1 + x7_North_gate
  + x8_depot - 2 x21_depot >= 0
 r12__re:
  + x5_7 + x6_1 + x7_North_gate + x9__re
  - 2 x22__re >= 0
 budget:
  + 22 x1_1 + 6 x2_4 + 12 x3_5 + 7 x4_6
  + 19 x5_7 + 28 x6_1 + 18 x7_North_gate + 19 x8_depot
  + 24 x9__re + 16 x10_0_1 <= 38
 one:
  + x23_one >= 1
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
 x11_0
 x12_1
 x13_2
 x14_3
 x15_4
 x16_5
 x17_6
 x18_7
 x19_1
 x20_North_gate
 x21_depot
 x22__re
 x23_one
End
