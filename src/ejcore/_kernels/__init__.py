"""The parts of `ejcore._cover`. The reference shares `kernel_checks` alone."""

__all__ = ["arrangement", "kernel_checks"]
