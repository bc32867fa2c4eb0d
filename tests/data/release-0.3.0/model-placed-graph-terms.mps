* ejcore-model/1: the objective is the cost of the sites added.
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
* x11_one = constant 1
NAME ejcore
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
 G one
COLUMNS
 MARKER 'MARKER' 'INTORG'
 x1_1 objective 5.5
 x1_1 r1_0 1
 x1_1 r2_1 1
 x1_1 r3_2 1
 x1_1 r5_4 1
 x2_4 objective 1.5
 x2_4 r2_1 1
 x2_4 r4_3 1
 x2_4 r5_4 1
 x2_4 r6_5 1
 x2_4 r8_7 1
 x3_5 objective 3
 x3_5 r3_2 1
 x3_5 r5_4 1
 x3_5 r6_5 1
 x3_5 r7_6 1
 x3_5 r11_depot 1
 x4_6 objective 1.75
 x4_6 r4_3 1
 x4_6 r6_5 1
 x4_6 r7_6 1
 x4_6 r8_7 1
 x4_6 r10_North_gate 1
 x5_7 objective 4.75
 x5_7 r5_4 1
 x5_7 r7_6 1
 x5_7 r8_7 1
 x5_7 r11_depot 1
 x5_7 r12__re 1
 x6_1 objective 7
 x6_1 r1_0 1
 x6_1 r9_1 1
 x6_1 r11_depot 1
 x6_1 r12__re 1
 x7_North_gate objective 4.5
 x7_North_gate r7_6 1
 x7_North_gate r10_North_gate 1
 x7_North_gate r11_depot 1
 x7_North_gate r12__re 1
 x8_depot objective 4.75
 x8_depot r6_5 1
 x8_depot r8_7 1
 x8_depot r9_1 1
 x8_depot r10_North_gate 1
 x8_depot r11_depot 1
 x9__re objective 6
 x9__re r8_7 1
 x9__re r9_1 1
 x9__re r10_North_gate 1
 x9__re r12__re 1
 x10_0_1 objective 4
 x10_0_1 r2_1 1
 x10_0_1 r9_1 1
 x10_0_1 r10_North_gate 1
 x11_one objective 0
 x11_one one 1
 MARKER 'MARKER' 'INTEND'
RHS
 RHS r1_0 1
 RHS r2_1 1
 RHS r3_2 2
 RHS r4_3 1
 RHS r5_4 2
 RHS r6_5 2
 RHS r7_6 2
 RHS r8_7 2
 RHS r9_1 1
 RHS r10_North_gate 2
 RHS r11_depot 2
 RHS r12__re 2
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
 BV BOUND x11_one
ENDATA
