* ejcore-model/1: the objective is the weight served.
* x1_1 = site 1
* x2_4 = site 4
* x3_5 = site 5
* x4_6 = site 6
* x5_7 = site 7
* x6_1 = site "1"
* x7_North_gate = site "North gate"
* x8_depot = site "depot"
* x9__re = site "\u00c5re"
* x10_0_1 = site [0, 1]
* x11_0 = served 0
* x12_1 = served 1
* x13_2 = served 2
* x14_3 = served 3
* x15_4 = served 4
* x16_5 = served 5
* x17_6 = served 6
* x18_7 = served 7
* x19_1 = served "1"
* x20_North_gate = served "North gate"
* x21_depot = served "depot"
* x22__re = served "\u00c5re"
* x23_one = constant 1
NAME ejcore
OBJSENSE
    MAX
ROWS
 N objective
 G r1_0
 G r2_1
 G r3_2
 G r4_3
 G r5_4
 G r6_5
 G r7_6
 G r8_7
 G r9_1
 G r10_North_gate
 G r11_depot
 G r12__re
 L budget
 G one
COLUMNS
 MARKER 'MARKER' 'INTORG'
 x1_1 objective 0
 x1_1 r1_0 1
 x1_1 r2_1 1
 x1_1 r3_2 1
 x1_1 r5_4 1
 x1_1 budget 22
 x2_4 objective 0
 x2_4 r2_1 1
 x2_4 r4_3 1
 x2_4 r5_4 1
 x2_4 r6_5 1
 x2_4 r8_7 1
 x2_4 budget 6
 x3_5 objective 0
 x3_5 r3_2 1
 x3_5 r5_4 1
 x3_5 r6_5 1
 x3_5 r7_6 1
 x3_5 r11_depot 1
 x3_5 budget 12
 x4_6 objective 0
 x4_6 r4_3 1
 x4_6 r6_5 1
 x4_6 r7_6 1
 x4_6 r8_7 1
 x4_6 r10_North_gate 1
 x4_6 budget 7
 x5_7 objective 0
 x5_7 r5_4 1
 x5_7 r7_6 1
 x5_7 r8_7 1
 x5_7 r11_depot 1
 x5_7 r12__re 1
 x5_7 budget 19
 x6_1 objective 0
 x6_1 r1_0 1
 x6_1 r9_1 1
 x6_1 r11_depot 1
 x6_1 r12__re 1
 x6_1 budget 28
 x7_North_gate objective 0
 x7_North_gate r7_6 1
 x7_North_gate r10_North_gate 1
 x7_North_gate r11_depot 1
 x7_North_gate r12__re 1
 x7_North_gate budget 18
 x8_depot objective 0
 x8_depot r6_5 1
 x8_depot r8_7 1
 x8_depot r9_1 1
 x8_depot r10_North_gate 1
 x8_depot r11_depot 1
 x8_depot budget 19
 x9__re objective 0
 x9__re r8_7 1
 x9__re r9_1 1
 x9__re r10_North_gate 1
 x9__re r12__re 1
 x9__re budget 24
 x10_0_1 objective 0
 x10_0_1 r2_1 1
 x10_0_1 r9_1 1
 x10_0_1 r10_North_gate 1
 x10_0_1 budget 16
 x11_0 objective 1.5
 x11_0 r1_0 -1
 x12_1 objective 2.5
 x12_1 r2_1 -1
 x13_2 objective 3.5
 x13_2 r3_2 -2
 x14_3 objective 4.5
 x14_3 r4_3 -1
 x15_4 objective 5.5
 x15_4 r5_4 -2
 x16_5 objective 6.5
 x16_5 r6_5 -2
 x17_6 objective 7.5
 x17_6 r7_6 -2
 x18_7 objective 1.5
 x18_7 r8_7 -2
 x19_1 objective 2.5
 x19_1 r9_1 -1
 x20_North_gate objective 3.5
 x20_North_gate r10_North_gate -2
 x21_depot objective 4.5
 x21_depot r11_depot -2
 x22__re objective 5.5
 x22__re r12__re -2
 x23_one objective 0
 x23_one one 1
 MARKER 'MARKER' 'INTEND'
RHS
 RHS r1_0 0
 RHS r2_1 0
 RHS r3_2 0
 RHS r4_3 0
 RHS r5_4 0
 RHS r6_5 0
 RHS r7_6 0
 RHS r8_7 0
 RHS r9_1 0
 RHS r10_North_gate 0
 RHS r11_depot 0
 RHS r12__re 0
 RHS budget 38
 RHS one 1
BOUNDS
 BV BOUND x1_1
 BV BOUND x2_4
 BV BOUND x3_5
 BV BOUND x4_6
 BV BOUND x5_7
 BV BOUND x6_1
 BV BOUND x7_North_gate
 BV BOUND x8_depot
 BV BOUND x9__re
 BV BOUND x10_0_1
 BV BOUND x11_0
 BV BOUND x12_1
 BV BOUND x13_2
 BV BOUND x14_3
 BV BOUND x15_4
 BV BOUND x16_5
 BV BOUND x17_6
 BV BOUND x18_7
 BV BOUND x19_1
 BV BOUND x20_North_gate
 BV BOUND x21_depot
 BV BOUND x22__re
 BV BOUND x23_one
ENDATA
