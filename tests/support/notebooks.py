"""Notebooks as files, and as an editor sends them."""

import json


def notebook(*sources, output="é\n", **layout):
    """A source that starts with `# ` is Markdown."""
    cells = [
        {"cell_type": "markdown", "metadata": {}, "source": text}
        if text.startswith("# ")
        else {
            "cell_type": "code",
            "metadata": {"weight": 1.50},
            "outputs": [{"name": "stdout", "output_type": "stream", "text": [output]}],
            "source": text.splitlines(keepends=True),
        }
        for text in sources
    ]
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4}, **{"indent": 1, **layout}) + "\n"


class OpenNotebook:
    def __init__(self, client, *sources):
        self._client, self.uri = client, (client.root / "lesson.ipynb").as_uri()
        self._made = 0
        cells, documents = self._new(sources)
        self.cells = [each["document"] for each in cells]
        whole = {"uri": self.uri, "notebookType": "jupyter-notebook", "version": 1, "cells": cells}
        client.notify("notebookDocument/didOpen", {"notebookDocument": whole, "cellTextDocuments": documents})

    def _new(self, sources):
        documents = []
        for text in sources:
            self._made += 1
            uri = f"{self.uri.replace('file://', 'vscode-notebook-cell:')}#C{self._made}"
            self._client.texts[uri], self._client.versions[uri] = text, 1
            documents.append({"uri": uri, "languageId": "python", "version": 1, "text": text})
        return [{"kind": 2, "document": each["uri"]} for each in documents], documents

    def _change(self, **cells):
        params = {"notebookDocument": {"uri": self.uri, "version": 2}, "change": {"cells": cells}}
        self._client.notify("notebookDocument/didChange", params)

    def replace(self, cell, old, new):
        start = self._client.texts[cell].index(old)
        params = self._client.change_message(cell, start, start + len(old), new)["params"]
        self._change(textContent=[{"document": params["textDocument"], "changes": params["contentChanges"]}])

    def splice(self, first, removed, *sources):
        cells, documents = self._new(sources)
        gone = [{"uri": each} for each in self.cells[first : first + removed]]
        self.cells[first : first + removed] = [each["document"] for each in cells]
        array = {"start": first, "deleteCount": removed, "cells": cells}
        self._change(structure={"array": array, "didOpen": documents, "didClose": gone})
