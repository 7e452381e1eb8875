"""Opens the chapters in JupyterLab."""

import signal
from pathlib import Path

from jupyterlab.labapp import LabApp

SETTINGS = Path(__file__).parent / "lab_settings"


def lab(folder: Path, jupyter_options: list[str]) -> None:
    defaults = {
        "--ServerApp.root_dir": folder,
        "--ServerApp.allow_root": True,
        "--ServerApp.answer_yes": True,  # one Ctrl-C stops it, as it does `tsbook serve`
        "--MappingKernelManager.transport_encryption": "auto",
        "--LabApp.default_url": "/lab/tree/chapters/welcome.ipynb",
        "--LabApp.extension_manager": "readonly",  # the default one calls on the network
        "--LabApp.app_settings_dir": SETTINGS,
    }
    given = {option.partition("=")[0] for option in jupyter_options}
    ours = [f"{name}={value}" for name, value in defaults.items() if name not in given]
    # With no terminal, and on Windows, Jupyter stops its kernels on SIGTERM but not on Ctrl-C.
    signal.signal(signal.SIGINT, lambda *_: signal.raise_signal(signal.SIGTERM))
    LabApp.launch_instance(argv=[*ours, *jupyter_options])
