"""Builds every .pyx file under src/ as a C++ extension.

EJCORE_CHECKED=1 turns on bounds checks, invariants, AddressSanitizer and UBSan.
EJCORE_ABI3=0 builds for this interpreter alone, not for the stable ABI.
"""

import gc
import os
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("EJCORE_CHECKED") == "1"
# Free-threaded interpreters have no stable ABI.
ABI3 = os.environ.get("EJCORE_ABI3") != "0" and not sysconfig.get_config_var("Py_GIL_DISABLED")

SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if CHECKED else []
if sys.platform == "win32":
    FLAGS = ["/O2", "/std:c++14"]
elif CHECKED:
    # Python compiles with -fwrapv, which would hide signed overflow from UBSan.
    FLAGS = ["-std=c++14", "-O1", "-fno-wrapv", *SANITIZERS]
    FLAGS += ["-D_GLIBCXX_ASSERTIONS", "-DEJCORE_CHECKED"]
else:
    # C++17's headers would add a tenth to the build.
    # Without fused multiply-adds, every platform takes the same path through the search.
    FLAGS = ["-std=c++14", "-O3", "-g0", "-ffp-contract=off"]


def extension(source: Path) -> Extension:
    return Extension(
        ".".join(source.relative_to("src").with_suffix("").parts),
        [source.as_posix()],
        language="c++",
        extra_compile_args=FLAGS,
        extra_link_args=SANITIZERS,
        define_macros=[("Py_LIMITED_API", "0x030B0000")] if ABI3 else [],
        py_limited_api=ABI3,
    )


if __name__ == "__main__":  # Cython's worker processes may import this file
    gc.set_threshold(200_000)  # by default, Cython spends a third of its time collecting
    setup(
        ext_modules=cythonize(
            [extension(source) for source in sorted(Path("src").rglob("*.pyx"))],
            build_dir="build/checked" if CHECKED else "build/cython",
            include_path=["src"],
            nthreads=(os.cpu_count() or 0) if sys.platform == "linux" else 0,
            compiler_directives={
                "language_level": 3,
                "boundscheck": CHECKED,
                "initializedcheck": CHECKED,
                "wraparound": False,
                "cdivision": True,
                # Both would add much code to each extension, for features that it does not use.
                "auto_pickle": False,
                "binding": False,
            },
        ),
        options={
            "bdist_wheel": {"py_limited_api": "cp311"} if ABI3 else {},
            "build_ext": {"parallel": os.cpu_count()},
        },
    )
