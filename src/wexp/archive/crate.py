"""The archive's description as an RO-Crate, which repositories such as WorkflowHub read."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rocrate.model import ContextEntity
from rocrate.rocrate import ROCrate

from wexp.archive import layout

# Not the system's own table of types, which differs between machines. The rest is plain text,
# such as the Makefile, the rules and the templates.
_MEDIA_TYPES = {
    ".cff": "application/yaml",
    ".csv": "text/csv",
    ".html": "text/html",
    ".ipynb": "application/x-ipynb+json",
    ".json": "application/json",
    ".lock": "application/toml",
    ".md": "text/markdown",
    ".pdf": "application/pdf",
    ".png": "image/png",
    ".py": "text/x-python",
    ".rst": "text/prs.fallenstein.rst",
    ".sh": "application/x-sh",
    ".svg": "image/svg+xml",
    ".tex": "application/x-tex",
    ".toml": "application/toml",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".yaml": "application/yaml",
    ".yml": "application/yaml",
}


def describe(
    sizes: Mapping[str, int], provenance: Mapping[str, Any], citation: Mapping[str, Any]
) -> bytes:
    """ro-crate-metadata.json for files of these names and sizes."""
    # The library's default moves with its releases. Workflow RO-Crate 1.0 builds on this one.
    crate = ROCrate(version="1.1")

    def context(identifier: str, kind: str, **properties: Any) -> Any:
        return crate.add(ContextEntity(crate, identifier, {"@type": kind, **properties}))

    files = {}
    for name in sorted(sizes):
        properties = {"name": Path(name).name, "contentSize": str(sizes[name])}
        properties["encodingFormat"] = _MEDIA_TYPES.get(Path(name).suffix.lower(), "text/plain")
        if name == "Snakefile":
            files[name] = crate.add_workflow(
                dest_path=name,
                properties=properties,
                main=True,
                lang="snakemake",
                lang_version=provenance["packages"]["snakemake"],
            )
        else:
            files[name] = crate.add_file(dest_path=name, properties=properties)

    licence, paper = citation["license"], citation["references"][0]
    root = crate.root_dataset
    root["name"], root["description"] = citation["title"], citation["abstract"]
    root["version"], root["keywords"] = provenance["wexp"], ", ".join(citation["keywords"])
    root["datePublished"] = provenance["source"]["date"]
    if "repository-code" in citation:
        root["url"] = citation["repository-code"]
    if "doi" in citation:
        root["identifier"] = f"https://doi.org/{citation['doi']}"
    root["license"] = context(f"https://spdx.org/licenses/{licence}", "CreativeWork", name=licence)
    root["citation"] = context(paper["url"], "ScholarlyArticle", name=paper["title"])
    root["author"] = [
        context(f"#author-{number}", "Organization", name=author["name"])
        if "name" in author
        else context(
            author.get("orcid", f"#author-{number}"),
            "Person",
            name=f"{author.get('given-names', '')} {author['family-names']}".strip(),
        )
        for number, author in enumerate(citation["authors"], start=1)
    ]
    root["mentions"] = context(
        "#run",
        "CreateAction",
        name=f"The run of the workflow with seed {provenance['seed']}",
        instrument=files["Snakefile"],
        object=[file for name, file in files.items() if name.startswith(("config/", "data/"))],
        result=[file for name, file in files.items() if layout.is_result(name, provenance)],
    )
    return (json.dumps(crate.metadata.generate(), indent=1, sort_keys=True) + "\n").encode()
