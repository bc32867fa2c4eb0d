* ejcore-model/1: the objective is the overlap of at most 3 replacements.
* x1_0_0 = site [0, 0]
* x2_0_2 = site [0, 2]
* x3_0_3 = site [0, 3]
* x4_0_4 = site [0, 4]
* x5_0_5 = site [0, 5]
* x6_0_6 = site [0, 6]
* x7_0_7 = site [0, 7]
* x8_1_0 = site [1, 0]
* x9_1_1 = site [1, 1]
* x10_1_2 = site [1, 2]
* x11_1_3 = site [1, 3]
* x12_1_4 = site [1, 4]
* x13_1_6 = site [1, 6]
* x14_1_7 = site [1, 7]
* x15_2_0 = site [2, 0]
* x16_2_1 = site [2, 1]
* x17_2_3 = site [2, 3]
* x18_2_4 = site [2, 4]
* x19_2_5 = site [2, 5]
* x20_2_6 = site [2, 6]
* x21_3_0 = site [3, 0]
* x22_3_1 = site [3, 1]
* x23_3_2 = site [3, 2]
* x24_3_3 = site [3, 3]
* x25_3_4 = site [3, 4]
* x26_3_5 = site [3, 5]
* x27_3_6 = site [3, 6]
* x28_3_7 = site [3, 7]
* x29_4_0 = site [4, 0]
* x30_4_1 = site [4, 1]
* x31_4_2 = site [4, 2]
* x32_4_3 = site [4, 3]
* x33_4_4 = site [4, 4]
* x34_4_5 = site [4, 5]
* x35_4_6 = site [4, 6]
* x36_5_1 = site [5, 1]
* x37_5_2 = site [5, 2]
* x38_5_3 = site [5, 3]
* x39_5_5 = site [5, 5]
* x40_one = constant 1
NAME ejcore
ROWS
 N objective
 G r1_0_0
 G r2_0_1
 G r3_0_2
 G r4_0_3
 G r5_0_4
 G r6_0_5
 G r7_0_6
 G r8_1_0
 G r9_1_1
 G r10_1_2
 G r11_1_3
 G r12_1_4
 G r13_1_5
 G r14_2_0
 G r15_2_1
 G r16_2_2
 G r17_2_3
 G r18_2_4
 G r19_3_1
 G r20_3_2
 G r21_3_3
 G r22_3_5
 L size
 G one
COLUMNS
 MARKER 'MARKER' 'INTORG'
 x1_0_0 objective 6
 x1_0_0 r1_0_0 1
 x1_0_0 r2_0_1 1
 x1_0_0 r3_0_2 1
 x1_0_0 r8_1_0 1
 x1_0_0 r9_1_1 1
 x1_0_0 r14_2_0 1
 x1_0_0 size 1
 x2_0_2 objective 9
 x2_0_2 r1_0_0 1
 x2_0_2 r2_0_1 1
 x2_0_2 r3_0_2 1
 x2_0_2 r4_0_3 1
 x2_0_2 r5_0_4 1
 x2_0_2 r9_1_1 1
 x2_0_2 r10_1_2 1
 x2_0_2 r11_1_3 1
 x2_0_2 r16_2_2 1
 x2_0_2 size 1
 x3_0_3 objective 9
 x3_0_3 r2_0_1 1
 x3_0_3 r3_0_2 1
 x3_0_3 r4_0_3 1
 x3_0_3 r5_0_4 1
 x3_0_3 r6_0_5 1
 x3_0_3 r10_1_2 1
 x3_0_3 r11_1_3 1
 x3_0_3 r12_1_4 1
 x3_0_3 r17_2_3 1
 x3_0_3 size 1
 x4_0_4 objective 9
 x4_0_4 r3_0_2 1
 x4_0_4 r4_0_3 1
 x4_0_4 r5_0_4 1
 x4_0_4 r6_0_5 1
 x4_0_4 r7_0_6 1
 x4_0_4 r11_1_3 1
 x4_0_4 r12_1_4 1
 x4_0_4 r13_1_5 1
 x4_0_4 r18_2_4 1
 x4_0_4 size 1
 x5_0_5 objective 6
 x5_0_5 r4_0_3 1
 x5_0_5 r5_0_4 1
 x5_0_5 r6_0_5 1
 x5_0_5 r7_0_6 1
 x5_0_5 r12_1_4 1
 x5_0_5 r13_1_5 1
 x5_0_5 size 1
 x6_0_6 objective 4
 x6_0_6 r5_0_4 1
 x6_0_6 r6_0_5 1
 x6_0_6 r7_0_6 1
 x6_0_6 r13_1_5 1
 x6_0_6 size 1
 x7_0_7 objective 2
 x7_0_7 r6_0_5 1
 x7_0_7 r7_0_6 1
 x7_0_7 size 1
 x8_1_0 objective 7
 x8_1_0 r1_0_0 1
 x8_1_0 r2_0_1 1
 x8_1_0 r8_1_0 1
 x8_1_0 r9_1_1 1
 x8_1_0 r10_1_2 1
 x8_1_0 r14_2_0 1
 x8_1_0 r15_2_1 1
 x8_1_0 size 1
 x9_1_1 objective 11
 x9_1_1 r1_0_0 1
 x9_1_1 r2_0_1 1
 x9_1_1 r3_0_2 1
 x9_1_1 r8_1_0 1
 x9_1_1 r9_1_1 1
 x9_1_1 r10_1_2 1
 x9_1_1 r11_1_3 1
 x9_1_1 r14_2_0 1
 x9_1_1 r15_2_1 1
 x9_1_1 r16_2_2 1
 x9_1_1 r19_3_1 1
 x9_1_1 size 1
 x10_1_2 objective 12
 x10_1_2 r2_0_1 1
 x10_1_2 r3_0_2 1
 x10_1_2 r4_0_3 1
 x10_1_2 r8_1_0 1
 x10_1_2 r9_1_1 1
 x10_1_2 r10_1_2 1
 x10_1_2 r11_1_3 1
 x10_1_2 r12_1_4 1
 x10_1_2 r15_2_1 1
 x10_1_2 r16_2_2 1
 x10_1_2 r17_2_3 1
 x10_1_2 r20_3_2 1
 x10_1_2 size 1
 x11_1_3 objective 12
 x11_1_3 r3_0_2 1
 x11_1_3 r4_0_3 1
 x11_1_3 r5_0_4 1
 x11_1_3 r9_1_1 1
 x11_1_3 r10_1_2 1
 x11_1_3 r11_1_3 1
 x11_1_3 r12_1_4 1
 x11_1_3 r13_1_5 1
 x11_1_3 r16_2_2 1
 x11_1_3 r17_2_3 1
 x11_1_3 r18_2_4 1
 x11_1_3 r21_3_3 1
 x11_1_3 size 1
 x12_1_4 objective 9
 x12_1_4 r4_0_3 1
 x12_1_4 r5_0_4 1
 x12_1_4 r6_0_5 1
 x12_1_4 r10_1_2 1
 x12_1_4 r11_1_3 1
 x12_1_4 r12_1_4 1
 x12_1_4 r13_1_5 1
 x12_1_4 r17_2_3 1
 x12_1_4 r18_2_4 1
 x12_1_4 size 1
 x13_1_6 objective 4
 x13_1_6 r6_0_5 1
 x13_1_6 r7_0_6 1
 x13_1_6 r12_1_4 1
 x13_1_6 r13_1_5 1
 x13_1_6 size 1
 x14_1_7 objective 2
 x14_1_7 r7_0_6 1
 x14_1_7 r13_1_5 1
 x14_1_7 size 1
 x15_2_0 objective 7
 x15_2_0 r1_0_0 1
 x15_2_0 r8_1_0 1
 x15_2_0 r9_1_1 1
 x15_2_0 r14_2_0 1
 x15_2_0 r15_2_1 1
 x15_2_0 r16_2_2 1
 x15_2_0 r19_3_1 1
 x15_2_0 size 1
 x16_2_1 objective 10
 x16_2_1 r2_0_1 1
 x16_2_1 r8_1_0 1
 x16_2_1 r9_1_1 1
 x16_2_1 r10_1_2 1
 x16_2_1 r14_2_0 1
 x16_2_1 r15_2_1 1
 x16_2_1 r16_2_2 1
 x16_2_1 r17_2_3 1
 x16_2_1 r19_3_1 1
 x16_2_1 r20_3_2 1
 x16_2_1 size 1
 x17_2_3 objective 10
 x17_2_3 r4_0_3 1
 x17_2_3 r10_1_2 1
 x17_2_3 r11_1_3 1
 x17_2_3 r12_1_4 1
 x17_2_3 r15_2_1 1
 x17_2_3 r16_2_2 1
 x17_2_3 r17_2_3 1
 x17_2_3 r18_2_4 1
 x17_2_3 r20_3_2 1
 x17_2_3 r21_3_3 1
 x17_2_3 size 1
 x18_2_4 objective 9
 x18_2_4 r5_0_4 1
 x18_2_4 r11_1_3 1
 x18_2_4 r12_1_4 1
 x18_2_4 r13_1_5 1
 x18_2_4 r16_2_2 1
 x18_2_4 r17_2_3 1
 x18_2_4 r18_2_4 1
 x18_2_4 r21_3_3 1
 x18_2_4 r22_3_5 1
 x18_2_4 size 1
 x19_2_5 objective 6
 x19_2_5 r6_0_5 1
 x19_2_5 r12_1_4 1
 x19_2_5 r13_1_5 1
 x19_2_5 r17_2_3 1
 x19_2_5 r18_2_4 1
 x19_2_5 r22_3_5 1
 x19_2_5 size 1
 x20_2_6 objective 4
 x20_2_6 r7_0_6 1
 x20_2_6 r13_1_5 1
 x20_2_6 r18_2_4 1
 x20_2_6 r22_3_5 1
 x20_2_6 size 1
 x21_3_0 objective 5
 x21_3_0 r8_1_0 1
 x21_3_0 r14_2_0 1
 x21_3_0 r15_2_1 1
 x21_3_0 r19_3_1 1
 x21_3_0 r20_3_2 1
 x21_3_0 size 1
 x22_3_1 objective 7
 x22_3_1 r9_1_1 1
 x22_3_1 r14_2_0 1
 x22_3_1 r15_2_1 1
 x22_3_1 r16_2_2 1
 x22_3_1 r19_3_1 1
 x22_3_1 r20_3_2 1
 x22_3_1 r21_3_3 1
 x22_3_1 size 1
 x23_3_2 objective 7
 x23_3_2 r10_1_2 1
 x23_3_2 r15_2_1 1
 x23_3_2 r16_2_2 1
 x23_3_2 r17_2_3 1
 x23_3_2 r19_3_1 1
 x23_3_2 r20_3_2 1
 x23_3_2 r21_3_3 1
 x23_3_2 size 1
 x24_3_3 objective 8
 x24_3_3 r11_1_3 1
 x24_3_3 r16_2_2 1
 x24_3_3 r17_2_3 1
 x24_3_3 r18_2_4 1
 x24_3_3 r19_3_1 1
 x24_3_3 r20_3_2 1
 x24_3_3 r21_3_3 1
 x24_3_3 r22_3_5 1
 x24_3_3 size 1
 x25_3_4 objective 6
 x25_3_4 r12_1_4 1
 x25_3_4 r17_2_3 1
 x25_3_4 r18_2_4 1
 x25_3_4 r20_3_2 1
 x25_3_4 r21_3_3 1
 x25_3_4 r22_3_5 1
 x25_3_4 size 1
 x26_3_5 objective 4
 x26_3_5 r13_1_5 1
 x26_3_5 r18_2_4 1
 x26_3_5 r21_3_3 1
 x26_3_5 r22_3_5 1
 x26_3_5 size 1
 x27_3_6 objective 1
 x27_3_6 r22_3_5 1
 x27_3_6 size 1
 x28_3_7 objective 1
 x28_3_7 r22_3_5 1
 x28_3_7 size 1
 x29_4_0 objective 2
 x29_4_0 r14_2_0 1
 x29_4_0 r19_3_1 1
 x29_4_0 size 1
 x30_4_1 objective 3
 x30_4_1 r15_2_1 1
 x30_4_1 r19_3_1 1
 x30_4_1 r20_3_2 1
 x30_4_1 size 1
 x31_4_2 objective 4
 x31_4_2 r16_2_2 1
 x31_4_2 r19_3_1 1
 x31_4_2 r20_3_2 1
 x31_4_2 r21_3_3 1
 x31_4_2 size 1
 x32_4_3 objective 3
 x32_4_3 r17_2_3 1
 x32_4_3 r20_3_2 1
 x32_4_3 r21_3_3 1
 x32_4_3 size 1
 x33_4_4 objective 3
 x33_4_4 r18_2_4 1
 x33_4_4 r21_3_3 1
 x33_4_4 r22_3_5 1
 x33_4_4 size 1
 x34_4_5 objective 1
 x34_4_5 r22_3_5 1
 x34_4_5 size 1
 x35_4_6 objective 1
 x35_4_6 r22_3_5 1
 x35_4_6 size 1
 x36_5_1 objective 1
 x36_5_1 r19_3_1 1
 x36_5_1 size 1
 x37_5_2 objective 1
 x37_5_2 r20_3_2 1
 x37_5_2 size 1
 x38_5_3 objective 1
 x38_5_3 r21_3_3 1
 x38_5_3 size 1
 x39_5_5 objective 1
 x39_5_5 r22_3_5 1
 x39_5_5 size 1
 x40_one objective -22
 x40_one one 1
 MARKER 'MARKER' 'INTEND'
RHS
 RHS r1_0_0 1
 RHS r2_0_1 1
 RHS r3_0_2 1
 RHS r4_0_3 1
 RHS r5_0_4 1
 RHS r6_0_5 1
 RHS r7_0_6 1
 RHS r8_1_0 1
 RHS r9_1_1 1
 RHS r10_1_2 1
 RHS r11_1_3 1
 RHS r12_1_4 1
 RHS r13_1_5 1
 RHS r14_2_0 1
 RHS r15_2_1 1
 RHS r16_2_2 1
 RHS r17_2_3 1
 RHS r18_2_4 1
 RHS r19_3_1 1
 RHS r20_3_2 1
 RHS r21_3_3 1
 RHS r22_3_5 1
 RHS size 3
 RHS one 1
BOUNDS
 BV BOUND x1_0_0
 BV BOUND x2_0_2
 BV BOUND x3_0_3
 BV BOUND x4_0_4
 BV BOUND x5_0_5
 BV BOUND x6_0_6
 BV BOUND x7_0_7
 BV BOUND x8_1_0
 BV BOUND x9_1_1
 BV BOUND x10_1_2
 BV BOUND x11_1_3
 BV BOUND x12_1_4
 BV BOUND x13_1_6
 BV BOUND x14_1_7
 BV BOUND x15_2_0
 BV BOUND x16_2_1
 BV BOUND x17_2_3
 BV BOUND x18_2_4
 BV BOUND x19_2_5
 BV BOUND x20_2_6
 BV BOUND x21_3_0
 BV BOUND x22_3_1
 BV BOUND x23_3_2
 BV BOUND x24_3_3
 BV BOUND x25_3_4
 BV BOUND x26_3_5
 BV BOUND x27_3_6
 BV BOUND x28_3_7
 BV BOUND x29_4_0
 BV BOUND x30_4_1
 BV BOUND x31_4_2
 BV BOUND x32_4_3
 BV BOUND x33_4_4
 BV BOUND x34_4_5
 BV BOUND x35_4_6
 BV BOUND x36_5_1
 BV BOUND x37_5_2
 BV BOUND x38_5_3
 BV BOUND x39_5_5
 BV BOUND x40_one
ENDATA
