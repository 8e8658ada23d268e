"""Whether the Windows program holds every library that Windows itself does not supply."""

from pathlib import Path

import pefile

# Part of Windows 10 and later. A list, since the machine that builds may have libraries that a user's does not.
_SUPPLIED = """
    advapi32 authz bcrypt bcryptprimitives comctl32 comdlg32 crypt32 d2d1 d3d9 d3d11 d3d12 dbghelp dnsapi dwmapi dwrite
    dxgi gdi32 icuuc imagehlp imm32 iphlpapi kernel32 mpr mscms msvcrt ncrypt netapi32 ntdll ole32 oleaut32 opengl32
    psapi rpcrt4 secur32 setupapi shell32 shlwapi ucrtbase uiautomationcore user32 userenv uxtheme version winhttp winmm
    ws2_32 wtsapi32
"""
_NAMES = {f"{name}.dll" for name in _SUPPLIED.split()} | {"winspool.drv"}


def is_of_windows(name: str) -> bool:
    return name.lower() in _NAMES or name.lower().startswith(("api-ms-win-", "ext-ms-win-"))


def imports(path: Path) -> dict[str, list[str]]:
    """The functions that a program or library takes from each library."""
    with pefile.PE(path, fast_load=True) as file:
        file.parse_data_directories([pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]])
        entries = getattr(file, "DIRECTORY_ENTRY_IMPORT", ())
        return {
            entry.dll.decode().lower(): [item.name.decode() for item in entry.imports if item.name] for entry in entries
        }


def missing(program: Path) -> list[str]:
    """PyInstaller only warns of a library that it cannot find."""
    files = [path for path in program.rglob("*") if path.suffix.lower() in (".dll", ".pyd", ".exe")]
    held = {path.name.lower() for path in files}
    return sorted(
        f"{name}, which {path.name} needs"
        for path in files
        for name in imports(path)
        if name not in held and not is_of_windows(name)
    )
