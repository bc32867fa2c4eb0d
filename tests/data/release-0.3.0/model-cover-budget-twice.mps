* ejcore-model/1: the objective is the weight served.
* x1_s10 = site "s10"
* x2_s11 = site "s11"
* x3_s12 = site "s12"
* x4_s13 = site "s13"
* x5_s14 = site "s14"
* x6_s15 = site "s15"
* x7_s16 = site "s16"
* x8_s17 = site "s17"
* x9_s18 = site "s18"
* x10_s19 = site "s19"
* x11_s2 = site "s2"
* x12_s20 = site "s20"
* x13_s21 = site "s21"
* x14_s22 = site "s22"
* x15_s23 = site "s23"
* x16_s24 = site "s24"
* x17_s25 = site "s25"
* x18_s26 = site "s26"
* x19_s27 = site "s27"
* x20_s28 = site "s28"
* x21_s29 = site "s29"
* x22_s3 = site "s3"
* x23_s30 = site "s30"
* x24_s31 = site "s31"
* x25_s32 = site "s32"
* x26_s33 = site "s33"
* x27_s34 = site "s34"
* x28_s35 = site "s35"
* x29_s36 = site "s36"
* x30_s37 = site "s37"
* x31_s38 = site "s38"
* x32_s39 = site "s39"
* x33_s4 = site "s4"
* x34_s5 = site "s5"
* x35_s6 = site "s6"
* x36_s7 = site "s7"
* x37_s8 = site "s8"
* x38_s9 = site "s9"
* x39_0 = served 0
* x40_1 = served 1
* x41_2 = served 2
* x42_3 = served 3
* x43_4 = served 4
* x44_5 = served 5
* x45_6 = served 6
* x46_7 = served 7
* x47_8 = served 8
* x48_9 = served 9
* x49_10 = served 10
* x50_11 = served 11
* x51_12 = served 12
* x52_13 = served 13
* x53_14 = served 14
* x54_15 = served 15
* x55_16 = served 16
* x56_17 = served 17
* x57_18 = served 18
* x58_19 = served 19
* x59_20 = served 20
* x60_21 = served 21
* x61_22 = served 22
* x62_23 = served 23
* x63_24 = served 24
* x64_25 = served 25
* x65_26 = served 26
* x66_27 = served 27
* x67_one = constant 1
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
 G r9_8
 G r10_9
 G r11_10
 G r12_11
 G r13_12
 G r14_13
 G r15_14
 G r16_15
 G r17_16
 G r18_17
 G r19_18
 G r20_19
 G r21_20
 G r22_21
 G r23_22
 G r24_23
 G r25_24
 G r26_25
 G r27_26
 G r28_27
 L budget
 G one
COLUMNS
 MARKER 'MARKER' 'INTORG'
 x1_s10 objective 0
 x1_s10 r6_5 1
 x1_s10 r12_11 1
 x1_s10 r17_16 1
 x1_s10 r18_17 1
 x1_s10 r22_21 1
 x1_s10 budget 9
 x2_s11 objective 0
 x2_s11 r14_13 1
 x2_s11 r15_14 1
 x2_s11 r24_23 1
 x2_s11 r26_25 1
 x2_s11 budget 7
 x3_s12 objective 0
 x3_s12 r12_11 1
 x3_s12 r17_16 1
 x3_s12 r25_24 1
 x3_s12 r26_25 1
 x3_s12 budget 8
 x4_s13 objective 0
 x4_s13 r6_5 1
 x4_s13 r12_11 1
 x4_s13 r15_14 1
 x4_s13 r19_18 1
 x4_s13 r28_27 1
 x4_s13 budget 3
 x5_s14 objective 0
 x5_s14 r13_12 1
 x5_s14 r15_14 1
 x5_s14 r23_22 1
 x5_s14 r24_23 1
 x5_s14 r25_24 1
 x5_s14 budget 5
 x6_s15 objective 0
 x6_s15 r8_7 1
 x6_s15 r9_8 1
 x6_s15 r16_15 1
 x6_s15 r17_16 1
 x6_s15 r21_20 1
 x6_s15 budget 9
 x7_s16 objective 0
 x7_s16 r16_15 1
 x7_s16 r17_16 1
 x7_s16 r26_25 1
 x7_s16 r27_26 1
 x7_s16 budget 6
 x8_s17 objective 0
 x8_s17 r12_11 1
 x8_s17 r15_14 1
 x8_s17 r19_18 1
 x8_s17 r22_21 1
 x8_s17 budget 9
 x9_s18 objective 0
 x9_s18 r15_14 1
 x9_s18 r16_15 1
 x9_s18 r18_17 1
 x9_s18 r24_23 1
 x9_s18 budget 7
 x10_s19 objective 0
 x10_s19 r8_7 1
 x10_s19 r11_10 1
 x10_s19 r22_21 1
 x10_s19 r23_22 1
 x10_s19 r27_26 1
 x10_s19 budget 8
 x11_s2 objective 0
 x11_s2 r2_1 1
 x11_s2 r7_6 1
 x11_s2 r9_8 1
 x11_s2 r10_9 1
 x11_s2 r20_19 1
 x11_s2 budget 3
 x12_s20 objective 0
 x12_s20 r6_5 1
 x12_s20 r20_19 1
 x12_s20 r27_26 1
 x12_s20 budget 4
 x13_s21 objective 0
 x13_s21 r9_8 1
 x13_s21 r10_9 1
 x13_s21 r16_15 1
 x13_s21 r25_24 1
 x13_s21 budget 6
 x14_s22 objective 0
 x14_s22 r10_9 1
 x14_s22 r17_16 1
 x14_s22 r23_22 1
 x14_s22 r26_25 1
 x14_s22 r27_26 1
 x14_s22 budget 4
 x15_s23 objective 0
 x15_s23 r17_16 1
 x15_s23 r18_17 1
 x15_s23 r19_18 1
 x15_s23 r20_19 1
 x15_s23 r21_20 1
 x15_s23 budget 3
 x16_s24 objective 0
 x16_s24 r7_6 1
 x16_s24 r10_9 1
 x16_s24 r14_13 1
 x16_s24 r16_15 1
 x16_s24 r24_23 1
 x16_s24 budget 8
 x17_s25 objective 0
 x17_s25 r12_11 1
 x17_s25 r17_16 1
 x17_s25 r20_19 1
 x17_s25 r22_21 1
 x17_s25 budget 8
 x18_s26 objective 0
 x18_s26 r3_2 1
 x18_s26 r11_10 1
 x18_s26 r26_25 1
 x18_s26 r27_26 1
 x18_s26 budget 5
 x19_s27 objective 0
 x19_s27 r1_0 1
 x19_s27 r7_6 1
 x19_s27 r24_23 1
 x19_s27 r27_26 1
 x19_s27 budget 9
 x20_s28 objective 0
 x20_s28 r2_1 1
 x20_s28 r4_3 1
 x20_s28 r19_18 1
 x20_s28 r21_20 1
 x20_s28 r24_23 1
 x20_s28 budget 3
 x21_s29 objective 0
 x21_s29 r2_1 1
 x21_s29 r8_7 1
 x21_s29 r9_8 1
 x21_s29 r19_18 1
 x21_s29 r22_21 1
 x21_s29 budget 3
 x22_s3 objective 0
 x22_s3 r6_5 1
 x22_s3 r14_13 1
 x22_s3 r19_18 1
 x22_s3 r21_20 1
 x22_s3 r22_21 1
 x22_s3 budget 5
 x23_s30 objective 0
 x23_s30 r4_3 1
 x23_s30 r17_16 1
 x23_s30 r25_24 1
 x23_s30 budget 6
 x24_s31 objective 0
 x24_s31 r5_4 1
 x24_s31 r8_7 1
 x24_s31 r9_8 1
 x24_s31 r27_26 1
 x24_s31 r28_27 1
 x24_s31 budget 9
 x25_s32 objective 0
 x25_s32 r2_1 1
 x25_s32 r7_6 1
 x25_s32 r14_13 1
 x25_s32 r23_22 1
 x25_s32 budget 9
 x26_s33 objective 0
 x26_s33 r2_1 1
 x26_s33 r6_5 1
 x26_s33 r8_7 1
 x26_s33 r12_11 1
 x26_s33 r25_24 1
 x26_s33 budget 4
 x27_s34 objective 0
 x27_s34 r1_0 1
 x27_s34 r2_1 1
 x27_s34 r3_2 1
 x27_s34 r4_3 1
 x27_s34 r22_21 1
 x27_s34 budget 7
 x28_s35 objective 0
 x28_s35 r1_0 1
 x28_s35 r9_8 1
 x28_s35 r12_11 1
 x28_s35 r24_23 1
 x28_s35 budget 7
 x29_s36 objective 0
 x29_s36 r5_4 1
 x29_s36 r6_5 1
 x29_s36 r24_23 1
 x29_s36 r27_26 1
 x29_s36 budget 9
 x30_s37 objective 0
 x30_s37 r1_0 1
 x30_s37 r6_5 1
 x30_s37 r13_12 1
 x30_s37 r17_16 1
 x30_s37 r23_22 1
 x30_s37 budget 6
 x31_s38 objective 0
 x31_s38 r2_1 1
 x31_s38 r5_4 1
 x31_s38 r8_7 1
 x31_s38 r19_18 1
 x31_s38 r26_25 1
 x31_s38 budget 6
 x32_s39 objective 0
 x32_s39 r1_0 1
 x32_s39 r2_1 1
 x32_s39 r12_11 1
 x32_s39 r20_19 1
 x32_s39 r21_20 1
 x32_s39 budget 7
 x33_s4 objective 0
 x33_s4 r13_12 1
 x33_s4 r17_16 1
 x33_s4 r24_23 1
 x33_s4 r26_25 1
 x33_s4 r28_27 1
 x33_s4 budget 5
 x34_s5 objective 0
 x34_s5 r12_11 1
 x34_s5 r15_14 1
 x34_s5 r17_16 1
 x34_s5 r18_17 1
 x34_s5 budget 6
 x35_s6 objective 0
 x35_s6 r1_0 1
 x35_s6 r2_1 1
 x35_s6 r9_8 1
 x35_s6 r28_27 1
 x35_s6 budget 3
 x36_s7 objective 0
 x36_s7 r11_10 1
 x36_s7 r12_11 1
 x36_s7 r13_12 1
 x36_s7 r15_14 1
 x36_s7 budget 5
 x37_s8 objective 0
 x37_s8 r6_5 1
 x37_s8 r14_13 1
 x37_s8 r17_16 1
 x37_s8 r18_17 1
 x37_s8 budget 6
 x38_s9 objective 0
 x38_s9 r1_0 1
 x38_s9 r5_4 1
 x38_s9 r6_5 1
 x38_s9 r8_7 1
 x38_s9 r11_10 1
 x38_s9 budget 7
 x39_0 objective 6
 x39_0 r1_0 -2
 x40_1 objective 3
 x40_1 r2_1 -1
 x41_2 objective 6
 x41_2 r3_2 -1
 x42_3 objective 5
 x42_3 r4_3 -2
 x43_4 objective 5
 x43_4 r5_4 -2
 x44_5 objective 7
 x44_5 r6_5 -2
 x45_6 objective 1
 x45_6 r7_6 -2
 x46_7 objective 9
 x46_7 r8_7 -2
 x47_8 objective 3
 x47_8 r9_8 -2
 x48_9 objective 1
 x48_9 r10_9 -2
 x49_10 objective 5
 x49_10 r11_10 -2
 x50_11 objective 1
 x50_11 r12_11 -1
 x51_12 objective 3
 x51_12 r13_12 -2
 x52_13 objective 3
 x52_13 r14_13 -2
 x53_14 objective 3
 x53_14 r15_14 -2
 x54_15 objective 2
 x54_15 r16_15 -2
 x55_16 objective 8
 x55_16 r17_16 -2
 x56_17 objective 4
 x56_17 r18_17 -2
 x57_18 objective 9
 x57_18 r19_18 -2
 x58_19 objective 1
 x58_19 r20_19 -2
 x59_20 objective 4
 x59_20 r21_20 -2
 x60_21 objective 4
 x60_21 r22_21 -2
 x61_22 objective 8
 x61_22 r23_22 -2
 x62_23 objective 2
 x62_23 r24_23 -2
 x63_24 objective 5
 x63_24 r25_24 -2
 x64_25 objective 2
 x64_25 r26_25 -2
 x65_26 objective 4
 x65_26 r27_26 -1
 x66_27 objective 6
 x66_27 r28_27 -1
 x67_one objective 0
 x67_one one 1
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
 RHS r9_8 0
 RHS r10_9 0
 RHS r11_10 0
 RHS r12_11 0
 RHS r13_12 0
 RHS r14_13 0
 RHS r15_14 0
 RHS r16_15 0
 RHS r17_16 0
 RHS r18_17 0
 RHS r19_18 0
 RHS r20_19 0
 RHS r21_20 0
 RHS r22_21 0
 RHS r23_22 0
 RHS r24_23 0
 RHS r25_24 0
 RHS r26_25 0
 RHS r27_26 0
 RHS r28_27 0
 RHS budget 12
 RHS one 1
BOUNDS
 BV BOUND x1_s10
 BV BOUND x2_s11
 BV BOUND x3_s12
 BV BOUND x4_s13
 BV BOUND x5_s14
 BV BOUND x6_s15
 BV BOUND x7_s16
 BV BOUND x8_s17
 BV BOUND x9_s18
 BV BOUND x10_s19
 BV BOUND x11_s2
 BV BOUND x12_s20
 BV BOUND x13_s21
 BV BOUND x14_s22
 BV BOUND x15_s23
 BV BOUND x16_s24
 BV BOUND x17_s25
 BV BOUND x18_s26
 BV BOUND x19_s27
 BV BOUND x20_s28
 BV BOUND x21_s29
 BV BOUND x22_s3
 BV BOUND x23_s30
 BV BOUND x24_s31
 BV BOUND x25_s32
 BV BOUND x26_s33
 BV BOUND x27_s34
 BV BOUND x28_s35
 BV BOUND x29_s36
 BV BOUND x30_s37
 BV BOUND x31_s38
 BV BOUND x32_s39
 BV BOUND x33_s4
 BV BOUND x34_s5
 BV BOUND x35_s6
 BV BOUND x36_s7
 BV BOUND x37_s8
 BV BOUND x38_s9
 BV BOUND x39_0
 BV BOUND x40_1
 BV BOUND x41_2
 BV BOUND x42_3
 BV BOUND x43_4
 BV BOUND x44_5
 BV BOUND x45_6
 BV BOUND x46_7
 BV BOUND x47_8
 BV BOUND x48_9
 BV BOUND x49_10
 BV BOUND x50_11
 BV BOUND x51_12
 BV BOUND x52_13
 BV BOUND x53_14
 BV BOUND x54_15
 BV BOUND x55_16
 BV BOUND x56_17
 BV BOUND x57_18
 BV BOUND x58_19
 BV BOUND x59_20
 BV BOUND x60_21
 BV BOUND x61_22
 BV BOUND x62_23
 BV BOUND x63_24
 BV BOUND x64_25
 BV BOUND x65_26
 BV BOUND x66_27
 BV BOUND x67_one
ENDATA
