"""Calls of Windows that Python does not wrap. Use them through `operating_system`."""

import ctypes
import subprocess
import sys
import time
from contextlib import suppress
from ctypes import byref, c_size_t, c_uint64, sizeof
from ctypes.wintypes import DWORD, HANDLE, LARGE_INTEGER
from threading import Thread

assert sys.platform == "win32"

kernel32 = ctypes.WinDLL("kernel32", use_last_error=True)
kernel32.CreateJobObjectW.restype = HANDLE

WATCH_SECONDS = 0.01
THIS_PROCESS = HANDLE(-1)
JOB_OBJECT_EXTENDED_LIMIT_INFORMATION = 9
JOB_OBJECT_LIMIT_PROCESS_MEMORY = 0x100
SEM_NOGPFAULTERRORBOX = 0x2


class JobLimits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION, on 64-bit Windows."""

    _fields_ = [
        ("PerProcessUserTimeLimit", LARGE_INTEGER),
        ("PerJobUserTimeLimit", LARGE_INTEGER),
        ("LimitFlags", DWORD),
        ("MinimumWorkingSetSize", c_size_t),
        ("MaximumWorkingSetSize", c_size_t),
        ("ActiveProcessLimit", DWORD),
        ("Affinity", c_size_t),
        ("PriorityClass", DWORD),
        ("SchedulingClass", DWORD),
        ("IoInfo", c_uint64 * 6),
        ("ProcessMemoryLimit", c_size_t),
        ("JobMemoryLimit", c_size_t),
        ("PeakProcessMemoryUsed", c_size_t),
        ("PeakJobMemoryUsed", c_size_t),
    ]


class MemoryCounters(ctypes.Structure):
    """PROCESS_MEMORY_COUNTERS."""

    _fields_ = [
        ("cb", DWORD),
        ("PageFaultCount", DWORD),
        ("PeakWorkingSetSize", c_size_t),
        ("others", c_size_t * 7),
    ]


def cap_memory(most_bytes: int, exit_code: int) -> None:
    kernel32.SetErrorMode(SEM_NOGPFAULTERRORBOX)  # Or a crash would wait for a click.
    # Windows may refuse a job to a process that is in one, and Wine ignores a job's limit.
    Thread(target=_exit_beyond, args=[most_bytes, exit_code], daemon=True).start()
    with suppress(OSError):
        _join_capped_job(most_bytes)


def _exit_beyond(most_bytes: int, exit_code: int) -> None:
    memory = MemoryCounters()
    while memory.PeakWorkingSetSize <= most_bytes:
        time.sleep(WATCH_SECONDS)
        _check(kernel32.K32GetProcessMemoryInfo(THIS_PROCESS, byref(memory), sizeof(memory)))
    kernel32.TerminateProcess(THIS_PROCESS, exit_code)


def _join_capped_job(most_bytes: int) -> None:
    job = HANDLE(_check(kernel32.CreateJobObjectW(None, None)))
    limits = JobLimits(LimitFlags=JOB_OBJECT_LIMIT_PROCESS_MEMORY, ProcessMemoryLimit=most_bytes)
    kind = JOB_OBJECT_EXTENDED_LIMIT_INFORMATION
    _check(kernel32.SetInformationJobObject(job, kind, byref(limits), sizeof(limits)))
    _check(kernel32.AssignProcessToJobObject(job, THIS_PROCESS))


def lower_priority() -> None:
    _check(kernel32.SetPriorityClass(THIS_PROCESS, subprocess.BELOW_NORMAL_PRIORITY_CLASS))


def ignore_ctrl_c() -> None:
    kernel32.SetConsoleCtrlHandler(None, True)


def _check(result: int | None) -> int:
    if not result:
        raise ctypes.WinError(ctypes.get_last_error())
    return result
