"""The rules as phones get them: the server's own code, and Pyodide to run it."""
