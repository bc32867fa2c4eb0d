# Partition refinement: sorts columns into kinds, so that columns of one kind cover the same rows.
# Kind 0 covers no row. Each other kind is an earlier kind and one more row.

from libcpp.vector cimport vector


cdef struct ColumnClass:
    int parent
    int row
    int child      # the kind that was last split off this one
    int child_row  # the row that split it off


cdef struct Partition:
    vector[int] kind_of  # by column
    vector[ColumnClass] kinds


cdef inline int start_partition(Partition& partition, size_t columns) except -1 nogil:
    partition.kind_of.assign(columns, 0)
    partition.kinds.assign(1, ColumnClass(0, -1, 0, -1))
    return 0


cdef inline int refine(Partition& partition, int row, int column) except -1 nogil:
    """Note that the column covers the row. All the columns of a row must come together."""
    cdef int old = partition.kind_of[column]
    if partition.kinds[old].child_row != row:
        partition.kinds[old].child_row = row
        partition.kinds[old].child = <int>partition.kinds.size()
        partition.kinds.push_back(ColumnClass(old, row, 0, -1))
    partition.kind_of[column] = partition.kinds[old].child
    return 0
