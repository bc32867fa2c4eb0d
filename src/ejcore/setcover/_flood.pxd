# Breadth-first search through a matrix. A hop leads from a row to the rows that share a column with
# it. With the two lists given the other way round, it leads from column to column.

from libcpp.vector cimport vector

from ejcore.setcover._matrix cimport Lists


cdef struct Flood:
    vector[int] hops         # by row: from the start of the search that reached it, or -1
    vector[char] is_crossed  # by column
    vector[int] reached      # by the last search, nearest first


cdef inline int flood_from(
    Flood& flood, int row, const Lists& by_row, const Lists& by_column, size_t enough
) except -1 nogil:
    """Go on until enough rows are reached. Those that an earlier search reached are left out."""
    cdef int column, other, k, at
    cdef size_t i = 0
    flood.hops.resize(by_row.start.size() - 1, -1)
    flood.is_crossed.resize(by_column.start.size() - 1)
    flood.reached.assign(1, row)
    flood.hops[row] = 0
    while i < flood.reached.size() < enough:
        row, i = flood.reached[i], i + 1
        for k in range(by_row.start[row], by_row.start[row + 1]):
            column = by_row.items[k]
            if flood.is_crossed[column]:
                continue
            flood.is_crossed[column] = True
            for at in range(by_column.start[column], by_column.start[column + 1]):
                other = by_column.items[at]
                if flood.hops[other] < 0:
                    flood.hops[other] = flood.hops[row] + 1
                    flood.reached.push_back(other)
    return 0
