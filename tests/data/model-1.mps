* ejcore-model/1: the objective is the weight served. CBC and GLPK need it negated: export it with minimize=True or --minimize.
* x1_7 = site 7
* x2_north = site "north"
* x3_0_m1 = site [0, -1]
* x4_1 = served 1
* x5_2 = served 2
* x6_3 = served 3
* x7_one = constant 1
NAME ejcore
OBJSENSE
    MAX
ROWS
 N objective
 G r1_1
 G r2_2
 G r3_3
 L budget
 G one
COLUMNS
 MARKER 'MARKER' 'INTORG'
 x1_7 objective 0
 x1_7 r3_3 1
 x1_7 budget 1
 x2_north objective 0
 x2_north r1_1 1
 x2_north r2_2 1
 x2_north budget 4
 x3_0_m1 objective 0
 x3_0_m1 r2_2 1
 x3_0_m1 r3_3 1
 x3_0_m1 budget 3
 x4_1 objective 0.5
 x4_1 r1_1 -1
 x5_2 objective 1
 x5_2 r2_2 -1
 x6_3 objective 4
 x6_3 r3_3 -1
 x7_one objective 0
 x7_one one 1
 MARKER 'MARKER' 'INTEND'
RHS
 RHS r1_1 0
 RHS r2_2 0
 RHS r3_3 0
 RHS budget 4
 RHS one 1
BOUNDS
 BV BOUND x1_7
 BV BOUND x2_north
 BV BOUND x3_0_m1
 BV BOUND x4_1
 BV BOUND x5_2
 BV BOUND x6_3
 BV BOUND x7_one
ENDATA
