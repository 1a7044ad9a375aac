"""A spur gear from its Design to STEP with name and colour: by camcog, and by the kernel's XCAF writer."""

import json
import sys
import time
from pathlib import Path

import cadquery

import camcog
from camcog.exporters.step import step_files


def main(teeth: str, folder: str) -> None:
    design = camcog.load("spur-gear", {"teeth": int(teeth)}).generate()
    part, path = design.parts["gear"], Path(folder, "xcaf.step")
    start = time.process_time()
    (file,) = step_files(design)
    middle = time.process_time()
    named = cadquery.Assembly(part.solid(), name=part.name, color=cadquery.Color(*part.rgb))
    named.export(str(path), write_pcurves=False)
    seconds = [middle - start, time.process_time() - middle]
    print(json.dumps({"seconds": seconds, "bytes": [len(file.content), path.stat().st_size]}))


if __name__ == "__main__":
    main(*sys.argv[1:])
