cdef extern from *:
    """
    #include <cstdlib>
    #include <cstdio>
    static inline double K(int i, double d) { static double v[100]; static char s[100];
      if (!s[i]) { char n[8]; sprintf(n, "K%d", i); const char* e = getenv(n); v[i] = e ? atof(e) : d; s[i] = e ? 1 : 2; } return s[i] == 1 ? v[i] : d; }
    """
    double K(int i, double d) noexcept nogil
