"""Python in the page: the runtime, the wheels, the worker and JupyterLite."""
