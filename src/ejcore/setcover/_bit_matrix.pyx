"""A plain matrix as bitsets."""

cimport cython

from ejcore.setcover._bits cimport bit, count_bits, lowest_bit
from ejcore.setcover._matrix cimport empty_matrix
from ejcore.setcover._popcount cimport count_natively, count_portably, has_popcount

cdef bint is_native = has_popcount()


@cython.final
cdef class BitMatrix:
    """It never changes, so threads may share it."""


cdef BitMatrix bit_matrix(Matrix matrix):
    cdef BitMatrix self = BitMatrix.__new__(BitMatrix)
    cdef size_t row_words = (matrix.rows + 63) // 64, column_words = (matrix.columns + 63) // 64
    cdef int row, column, k
    self.matrix, self.by_column.words, self.by_row.words = matrix, row_words, column_words
    self.is_native = is_native
    self.by_column.bits.resize(row_words * matrix.columns)
    self.by_row.bits.resize(column_words * matrix.rows)
    for row in range(matrix.rows):
        for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
            column = matrix.by_row.items[k]
            self.by_column.bits[column * row_words + (row >> 6)] |= bit(row)
            self.by_row.bits[row * column_words + (column >> 6)] |= bit(column)
    return self


cdef void count_common(
    const Bitsets& sets, const int* which, int count, const uint64_t* mask, int* counts
) noexcept nogil:
    """For each of these sets, count the members that it shares with the mask."""
    if is_native:
        count_natively(sets.bits.const_data(), sets.words, which, count, mask, counts)
    else:
        count_portably(sets.bits.const_data(), sets.words, which, count, mask, counts)


def use_native_instructions(bint wanted):
    """Lets a test run the code that the oldest processors would."""
    global is_native
    is_native = wanted and has_popcount()


cdef Matrix maximal_columns(
    const vector[int]& row_ids, size_t count, const uint64_t* by_word, Meter meter
):
    """The matrix of those columns that no other dominates, each with its place for its id.

    `by_word` has a word for the first 64 rows of each column, then one for its next 64, and so on.
    On so few rows this is several times quicker than presolve.
    """
    cdef Matrix matrix = empty_matrix(meter)
    cdef size_t words = (row_ids.size() + 63) // 64, k, block
    cdef int rows = <int>row_ids.size(), columns = 0, entries = 0, given, size, row, i
    cdef uint64_t word, rivals
    cdef vector[int] own  # the rows of one column
    cdef vector[int] first_given, next_given  # a linked list of the columns of each size
    cdef vector[uint64_t] kept  # for the first 64 columns kept, a word for each row; and so on
    first_given.assign(rows + 1, -1)
    next_given.resize(count)
    own.resize(rows)
    for given in range(<int>count - 1, -1, -1):
        size = 0
        for k in range(words):
            size += count_bits(by_word[k * count + given])
        next_given[given], first_given[size] = first_given[size], given
    matrix.row_ids = row_ids
    matrix.column_ids.reserve(count)
    for size in range(rows, 0, -1):
        given = first_given[size]
        while given >= 0:
            k, word, rivals = 0, by_word[given], 0
            for i in range(size):
                while not word:
                    k += 1
                    word = by_word[k * count + given]
                own[i], word = 64 * <int>k + lowest_bit(word), word & word - 1
            for block in range(<size_t>(columns + 63) // 64):
                rivals = kept[block * rows + own[0]]
                for i in range(1, size):
                    rivals &= kept[block * rows + own[i]]
                if rivals:
                    break
            if not rivals:
                if columns % 64 == 0:
                    kept.resize(kept.size() + rows)
                for i in range(size):
                    kept[columns // 64 * rows + own[i]] |= bit(columns)
                matrix.column_ids.push_back(given)
                columns, entries = columns + 1, entries + size
            given = next_given[given]
    matrix.by_row.start.resize(rows + 1)
    matrix.by_row.items.resize(entries)
    entries = 0
    for row in range(rows):
        for block in range(<size_t>(columns + 63) // 64):
            word = kept[block * rows + row]
            while word:
                matrix.by_row.items[entries] = 64 * <int>block + lowest_bit(word)
                entries, word = entries + 1, word & word - 1
        matrix.by_row.start[row + 1] = entries
    matrix.finish()
    return matrix
