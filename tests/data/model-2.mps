* ejcore-model/2: the objective is the number of the sites added.
* x1_long_long_long_long_long_long_lo = site "long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long long
* ... long long long long long long long long long long long long long long long long long long long "
* x2_one = constant 1
NAME ejcore
ROWS
 N objective
 G r1_1
 G one
COLUMNS
 MARKER 'MARKER' 'INTORG'
 x1_long_long_long_long_long_long_lo objective 1
 x1_long_long_long_long_long_long_lo r1_1 1
 x2_one objective 0
 x2_one one 1
 MARKER 'MARKER' 'INTEND'
RHS
 RHS r1_1 1
 RHS one 1
BOUNDS
 BV BOUND x1_long_long_long_long_long_long_lo
 BV BOUND x2_one
ENDATA
