"""Runs a command while Excel seems to be open. Needs only the standard library."""

import ctypes
import subprocess
import sys
from ctypes import wintypes
from pathlib import Path


class WindowClass(ctypes.Structure):
    _fields_ = (
        ("style", wintypes.UINT),
        ("procedure", ctypes.c_void_p),
        ("unused", ctypes.c_void_p * 6),
        ("name", wintypes.LPCWSTR),
    )


def show_window():
    user32 = ctypes.windll.user32
    kind = WindowClass(procedure=ctypes.cast(user32.DefWindowProcW, ctypes.c_void_p), name="XLMAIN")
    assert user32.RegisterClassW(ctypes.byref(kind))
    assert user32.CreateWindowExW(0, "XLMAIN", "Excel", 0, 0, 0, 9, 9, None, None, None, None)


sign, *command = sys.argv[1:]
held = show_window() if sign == "window" else Path(sign).open("r+b")  # noqa: SIM115
sys.exit(subprocess.call(command))
