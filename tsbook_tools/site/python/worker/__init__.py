"""What runs in the browser's worker before JupyterLite's kernel does. The build copies it as it is."""
