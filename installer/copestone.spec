# What PyInstaller bundles. standalone.py lays out the source and the icons first.
import re
import sys
from pathlib import Path

sys.path.insert(0, SPECPATH)
import licenses
from standalone import VERSION, WORK

from copestone.core.report.page.lettering import FONT_FILE

SOURCE = WORK / "source"
# Our libraries mention these, and use them only if they happen to be installed.
UNUSED = """
    IPython OpenGL PyQt5 PyQt6 _pytest hypothesis matplotlib mypy pandas pygments pytest readline rich setuptools
    tkinter ziafont ezdxf.addons PySide6.QtQml PySide6.QtQuick
""".split()
# Plug-ins for embedded screens and touch keyboards, and a theme that would make GTK a requirement.
UNUSED_QT = re.compile(r"(?i)eglfs|egldevice|evdev|gtk3|linuxfb|minimalegl|qml|quick|tuio|virtualkeyboard|vkkhr|qvnc")

found = Analysis(
    [str(Path(SPECPATH, "entry.py"))],
    pathex=[str(SOURCE)],
    datas=[(str(SOURCE / "copestone" / "resources"), "copestone/resources"), (str(FONT_FILE), "ziafont/fonts")],
    hiddenimports=[
        ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__")
        for path in SOURCE.rglob("*.py")
        if path.stem != "__main__"
    ],
    excludes=UNUSED,
)
if sys.platform == "linux":
    found.exclude_system_libraries()  # The .deb depends on them instead, so that they get their security updates.
binaries = [item for item in found.binaries if not UNUSED_QT.search(item[0])]
if sys.platform == "win32":
    from windows_libraries import is_of_windows

    binaries = [item for item in binaries if not is_of_windows(Path(item[0]).name)]
# The program speaks only English.
datas = [item for item in found.datas if not UNUSED_QT.search(item[0]) and not item[0].endswith(".qm")]

notices = WORK / "licenses.txt"
modules = {re.split(r"[./\\]", item[0])[0] for item in (*found.pure, *binaries)}
notices.write_text(licenses.text(modules, FONT_FILE, [item[0] for item in binaries]), encoding="utf-8")
datas.append(("licenses.txt", str(notices), "DATA"))

archive = PYZ(found.pure)
icon = {"win32": str(WORK / "icon.ico"), "darwin": str(WORK / "icon.icns")}.get(sys.platform)


def version_resource(name):
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    words = dict.fromkeys(("ProductName", "FileDescription"), "Copestone")
    words |= {"FileVersion": VERSION, "ProductVersion": VERSION, "OriginalFilename": f"{name}.exe"}
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in words.items()])
    parts = [info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [0x409, 1200])])]
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), parts)


def program(name, console):
    version = version_resource(name) if sys.platform == "win32" else None
    return EXE(
        archive, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon, version=version, upx=False
    )


programs = [program("copestone", console=sys.platform != "darwin")]
if sys.platform == "win32":  # There a program either prints to a console or starts without one.
    programs.append(program("copestone-window", console=False))
folder = COLLECT(*programs, binaries, datas, name="copestone", upx=False)

if sys.platform == "darwin":  # This bundle has not been built or run.
    kind = "org.copestone.project"
    BUNDLE(
        folder,
        name="Copestone.app",
        icon=icon,
        version=VERSION,
        bundle_identifier="org.copestone.Copestone",
        info_plist={
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {"CFBundleTypeName": "Copestone project", "CFBundleTypeRole": "Editor", "LSItemContentTypes": [kind]}
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": kind,
                    "UTTypeDescription": "Copestone project",
                    "UTTypeConformsTo": ["public.data"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["copestone"]},
                }
            ],
        },
    )
