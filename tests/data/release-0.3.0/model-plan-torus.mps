* ejcore-model/1: the objective is the number of the sites added.
* x1_1_0 = site [1, 0]
* x2_0_1 = site [0, 1]
* x3_6_1 = site [6, 1]
* x4_6_0 = site [6, 0]
* x5_0_6 = site [0, 6]
* x6_1_6 = site [1, 6]
* x7_2_0 = site [2, 0]
* x8_1_1 = site [1, 1]
* x9_2_6 = site [2, 6]
* x10_0_2 = site [0, 2]
* x11_6_2 = site [6, 2]
* x12_5_2 = site [5, 2]
* x13_5_1 = site [5, 1]
* x14_5_0 = site [5, 0]
* x15_6_6 = site [6, 6]
* x16_0_5 = site [0, 5]
* x17_1_5 = site [1, 5]
* x18_2_5 = site [2, 5]
* x19_2_2 = site [2, 2]
* x20_3_2 = site [3, 2]
* x21_2_3 = site [2, 3]
* x22_1_3 = site [1, 3]
* x23_1_2 = site [1, 2]
* x24_3_1 = site [3, 1]
* x25_one = constant 1
NAME ejcore
ROWS
 N objective
 G r1_6_0
 G r2_6_1
 G r3_0_6
 G r4_0_0
 G r5_0_1
 G r6_1_6
 G r7_1_0
 G r8_2_2
 G one
COLUMNS
 MARKER 'MARKER' 'INTORG'
 x1_1_0 objective 1
 x1_1_0 r4_0_0 1
 x1_1_0 r5_0_1 1
 x1_1_0 r6_1_6 1
 x1_1_0 r7_1_0 1
 x2_0_1 objective 1
 x2_0_1 r2_6_1 1
 x2_0_1 r4_0_0 1
 x2_0_1 r5_0_1 1
 x2_0_1 r7_1_0 1
 x3_6_1 objective 1
 x3_6_1 r1_6_0 1
 x3_6_1 r2_6_1 1
 x3_6_1 r4_0_0 1
 x3_6_1 r5_0_1 1
 x4_6_0 objective 1
 x4_6_0 r1_6_0 1
 x4_6_0 r2_6_1 1
 x4_6_0 r3_0_6 1
 x4_6_0 r4_0_0 1
 x5_0_6 objective 1
 x5_0_6 r1_6_0 1
 x5_0_6 r3_0_6 1
 x5_0_6 r4_0_0 1
 x5_0_6 r6_1_6 1
 x6_1_6 objective 1
 x6_1_6 r3_0_6 1
 x6_1_6 r4_0_0 1
 x6_1_6 r6_1_6 1
 x6_1_6 r7_1_0 1
 x7_2_0 objective 1
 x7_2_0 r7_1_0 1
 x8_1_1 objective 1
 x8_1_1 r5_0_1 1
 x8_1_1 r7_1_0 1
 x9_2_6 objective 1
 x9_2_6 r6_1_6 1
 x9_2_6 r7_1_0 1
 x10_0_2 objective 1
 x10_0_2 r5_0_1 1
 x11_6_2 objective 1
 x11_6_2 r2_6_1 1
 x11_6_2 r5_0_1 1
 x12_5_2 objective 1
 x12_5_2 r2_6_1 1
 x13_5_1 objective 1
 x13_5_1 r1_6_0 1
 x13_5_1 r2_6_1 1
 x14_5_0 objective 1
 x14_5_0 r1_6_0 1
 x15_6_6 objective 1
 x15_6_6 r1_6_0 1
 x15_6_6 r3_0_6 1
 x16_0_5 objective 1
 x16_0_5 r3_0_6 1
 x17_1_5 objective 1
 x17_1_5 r3_0_6 1
 x17_1_5 r6_1_6 1
 x18_2_5 objective 1
 x18_2_5 r6_1_6 1
 x19_2_2 objective 1
 x19_2_2 r8_2_2 1
 x20_3_2 objective 1
 x20_3_2 r8_2_2 1
 x21_2_3 objective 1
 x21_2_3 r8_2_2 1
 x22_1_3 objective 1
 x22_1_3 r8_2_2 1
 x23_1_2 objective 1
 x23_1_2 r8_2_2 1
 x24_3_1 objective 1
 x24_3_1 r8_2_2 1
 x25_one objective 0
 x25_one one 1
 MARKER 'MARKER' 'INTEND'
RHS
 RHS r1_6_0 1
 RHS r2_6_1 1
 RHS r3_0_6 1
 RHS r4_0_0 1
 RHS r5_0_1 1
 RHS r6_1_6 1
 RHS r7_1_0 1
 RHS r8_2_2 1
 RHS one 1
BOUNDS
 BV BOUND x1_1_0
 BV BOUND x2_0_1
 BV BOUND x3_6_1
 BV BOUND x4_6_0
 BV BOUND x5_0_6
 BV BOUND x6_1_6
 BV BOUND x7_2_0
 BV BOUND x8_1_1
 BV BOUND x9_2_6
 BV BOUND x10_0_2
 BV BOUND x11_6_2
 BV BOUND x12_5_2
 BV BOUND x13_5_1
 BV BOUND x14_5_0
 BV BOUND x15_6_6
 BV BOUND x16_0_5
 BV BOUND x17_1_5
 BV BOUND x18_2_5
 BV BOUND x19_2_2
 BV BOUND x20_3_2
 BV BOUND x21_2_3
 BV BOUND x22_1_3
 BV BOUND x23_1_2
 BV BOUND x24_3_1
 BV BOUND x25_one
ENDATA
