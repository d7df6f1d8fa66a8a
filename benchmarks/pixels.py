"""Writes random rasters with GDAL, and compares what GDAL and Dualcell read, pixel by pixel.

The arguments are their number, and the command that runs RasterDump.
"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, osr

KINDS = ["Byte", "Int16", "UInt16", "Int32", "UInt32", "Int64", "Float32", "Float64"]
SYSTEMS = [None, "EPSG:25832", "EPSG:4326", "EPSG:4283", "EPSG:7844", "EPSG:25832+7837", "EPSG:4326+3855"]


def source(draw: random.Random, kind: str, bands: int, plain: bool) -> gdal.Dataset:
    """A raster in memory; a plain one has north up, square pixels and its coordinates at corners."""
    columns, rows = draw.randint(1, 90), draw.randint(1, 90)
    raster = gdal.GetDriverByName("MEM").Create("", columns, rows, bands, gdal.GetDataTypeByName(kind))
    width = draw.choice([0.001, 0.25, 30])
    steps = (width, -width) if plain else (draw.choice([1, 1, -1]) * width, draw.choice([-1, -2, 1]) * width)
    raster.SetGeoTransform((draw.uniform(-90, 90), steps[0], 0, draw.uniform(-50, 50), 0, steps[1]))
    if name := draw.choice(SYSTEMS):
        system = osr.SpatialReference()
        system.SetFromUserInput(name)
        raster.SetSpatialRef(system)
    if not plain and draw.random() < 0.3:
        raster.SetMetadataItem("AREA_OR_POINT", "Point")
    least = 0 if kind[0] in "BU" else -100
    marks = {"Int32": [2**31 - 1], "UInt32": [2**32 - 1], "Float32": [np.nan, -3.4028234663852886e38, 0.1]}
    mark = draw.choice([None, 0, 7, *marks.get(kind, [])])
    noise = np.random.default_rng(draw.getrandbits(32))
    for number in range(1, bands + 1):
        band = raster.GetRasterBand(number)
        values = noise.uniform(least, 120, (rows, columns))
        if mark is not None:
            band.SetNoDataValue(mark)
            values[: rows // 2, : columns // 2] = mark
            values[-1, -1] = mark - 1
        band.WriteArray(values)
        if draw.random() < 0.5:
            band.SetScale(draw.choice([0.01, 1, 2.5]))
            band.SetOffset(draw.choice([0, -273.15]))
    return raster


def options(draw: random.Random, driver: str, kind: str, bands: int) -> list[str]:
    if driver == "AAIGrid":
        return []
    compression = draw.choice(["NONE", "LZW", "DEFLATE", "ZSTD"] + ["PACKBITS"] * (driver == "GTiff"))
    chosen = [f"COMPRESS={compression}", "BIGTIFF=" + draw.choice(["YES", "NO"])]
    chosen += ["SPARSE_OK=TRUE"] * (draw.random() < 0.3) + ["GEOTIFF_VERSION=1.0"] * (draw.random() < 0.2)
    predicted = compression not in ("NONE", "PACKBITS") and draw.random() < 0.5
    if driver == "COG":
        return chosen + ["BLOCKSIZE=32"] + ["PREDICTOR=YES"] * predicted
    if predicted:
        chosen.append("PREDICTOR=3" if kind.startswith("Float") else "PREDICTOR=2")
    elif draw.random() < 0.3 and kind in ("UInt16", "UInt32", "Float32"):
        chosen.append("NBITS=" + {"UInt16": "11", "UInt32": "19", "Float32": "16"}[kind])
    chosen += ["ENDIANNESS=BIG"] * (draw.random() < 0.3)
    chosen += draw.choice([[], ["BLOCKYSIZE=7"], ["TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=32"]])
    chosen += draw.choice([[], [], ["PROFILE=GeoTIFF"], ["PROFILE=BASELINE"], ["PROFILE=BASELINE", "TFW=YES"]])
    chosen += ["ALPHA=YES"] * (kind == "Byte" and bands == 2)
    return chosen + ["INTERLEAVE=" + draw.choice(["PIXEL", "BAND"]), f"ZSTD_LEVEL={draw.choice([1, 9, 21])}"]


def write(seed: int, folder: Path) -> tuple[Path, int]:
    """Returns the file, and the band to read."""
    draw = random.Random(seed)
    driver = draw.choice(["GTiff", "GTiff", "GTiff", "COG", "COG", "AAIGrid"])
    text = driver == "AAIGrid"
    kind = draw.choice(["Int16", "Float32"] if text else KINDS)
    bands = 1 if text else draw.choice([1, 1, 2, 3])
    raster = source(draw, kind, bands, text)
    if not text and draw.random() < 0.25:
        gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", draw.choice(["YES", "NO"]))
        raster.CreateMaskBand(gdal.GMF_PER_DATASET)
        raster.GetRasterBand(1).GetMaskBand().WriteArray(255 * np.tri(raster.RasterYSize, raster.RasterXSize))
    file = folder / f"{seed}.{'asc' if text else 'tif'}"
    chosen = options(draw, driver, kind, bands)
    gdal.GetDriverByName(driver).CreateCopy(str(file), raster, options=chosen).FlushCache()
    if draw.random() < 0.15:  # what a GIS changes without writing to the file goes into an .aux.xml
        edited = gdal.Open(str(file))
        edited.GetRasterBand(1).SetScale(3)
        edited.GetRasterBand(1).SetOffset(4)
        edited.FlushCache()
    return file, 1 if "ALPHA=YES" in chosen else draw.randint(1, bands)


def read(file: Path, number: int) -> tuple[list[float], NDArray[np.float64]]:
    """The head of a dump, and the values with north up. A pixel is missing by any mask or mark, as in gdalwarp."""
    raster = gdal.Open(str(file))
    band = raster.GetRasterBand(number)
    samples = band.ReadAsArray()
    missing = (band.GetMaskBand().ReadAsArray() == 0) | (samples == band.GetNoDataValue()) | (abs(samples) > 3.4e38)
    last = raster.GetRasterBand(raster.RasterCount)
    if last.GetColorInterpretation() == gdal.GCI_AlphaBand:
        missing |= last.ReadAsArray() == 0
    values = np.where(missing, np.nan, samples.astype(float) * (band.GetScale() or 1) + (band.GetOffset() or 0))
    x, width, _, y, _, height = raster.GetGeoTransform()
    rows, columns = values.shape
    system = raster.GetSpatialRef()
    degrees = system is not None and system.IsGeographic()
    head = [x + min(0, columns * width), y + max(0, rows * height), abs(width), abs(height), columns, degrees]
    return head, values[:: -1 if height > 0 else 1, :: -1 if width < 0 else 1].ravel()


def main() -> None:
    gdal.DontUseExceptions()
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    np.seterr(all="ignore")
    with tempfile.TemporaryDirectory() as folder:
        files = [write(seed, Path(folder)) for seed in range(int(sys.argv[1]))]
        subprocess.run(sys.argv[2:] + [str(word) for pair in files for word in pair], check=True)
        pixels, wrong = 0, []
        for file, band in files:
            head, values = read(file, band)
            dump = Path(f"{file}.dump")
            ours = np.fromfile(dump, ">f8") if dump.exists() else np.zeros(6)
            # GDAL rounds the numbers of a text to single precision.
            share = 1e-6 if file.suffix == ".asc" else 1e-14
            if not (
                len(ours) == 6 + len(values)
                and np.allclose(ours[:6], head, rtol=1e-12, atol=1e-12)
                and np.allclose(ours[6:], values, rtol=share, atol=300 * share, equal_nan=True)
            ):
                wrong.append(file.name)
                print(f"{file.name}, band {band}:\n  GDAL {head} {values[-3:]}\n  ours {ours[:6]} {ours[-3:]}")
            pixels += len(values)
    print(f"GDAL {gdal.__version__}: {len(files) - len(wrong)} of {len(files)} rasters agree; {pixels} pixels")
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main()
