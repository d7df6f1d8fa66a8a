"""Writes one raster in many forms with GDAL. Those named gap-* lack their north-western tile."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal

gdal.UseExceptions()
ROW, COLUMN = np.mgrid[:18, :19]
VALUES = (37 * COLUMN + 11 * ROW**2) % 251 + 1
PRESENT = (ROW >= 16) | (COLUMN >= 16)
TILES = "TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16"


def save(
    name: str,
    kind: str,
    options: str = "",
    scale: float = 1,
    offset: float = 0,
    no_data: float | None = None,
    others: Sequence[NDArray[np.int_] | None] = (),
    south_up: bool = False,
    driver: str = "GTiff",
) -> gdal.Dataset:
    """The values are in the band that is None among others, or else in the only one."""
    bands = others or [None]
    raster = gdal.GetDriverByName("MEM").Create("", 19, 18, len(bands), gdal.GetDataTypeByName(kind))
    raster.SetGeoTransform((500000, 10, 0, 4100000, 0, 10) if south_up else (500000, 10, 0, 4100180, 0, -10))
    samples = (VALUES - offset) / scale
    if no_data is not None:
        samples = np.where(PRESENT, samples, no_data)
    for number, other in enumerate(bands, 1):
        band = raster.GetRasterBand(number)
        band.WriteArray((samples if other is None else other)[:: -1 if south_up else 1])
        if other is None and (scale, offset) != (1, 0):
            band.SetScale(scale)
            band.SetOffset(offset)
        if no_data is not None:
            band.SetNoDataValue(no_data)
    return gdal.GetDriverByName(driver).CreateCopy(name, raster, options=options.split())


save("big-endian-predictor.tif", "Int16", "ENDIANNESS=BIG COMPRESS=LZW PREDICTOR=2 BLOCKYSIZE=5", 1 / 128, 128)
save("doubles-predictor.tif", "Float64", "COMPRESS=DEFLATE PREDICTOR=2 " + TILES)
save("second-interleaved.tif", "Float32", "COMPRESS=DEFLATE PREDICTOR=3 " + TILES, others=[ROW, None])
save("second-planar.tif", "UInt32", "COMPRESS=LZW INTERLEAVE=BAND " + TILES, 2**-24, others=[ROW, None])
save("twelve-bits.tif", "UInt16", "NBITS=12 COMPRESS=PACKBITS", 1 / 16)
save("cloud-optimised.tif", "Float32", "PREDICTOR=YES", driver="COG")
save("big-zstd.tif", "Float32", "BIGTIFF=YES ENDIANNESS=BIG COMPRESS=ZSTD " + TILES)
save("zstd-wide-window.tif", "Int16", "COMPRESS=ZSTD ZSTD_LEVEL=22 PREDICTOR=2")
save("half.tif", "Float32", "NBITS=16")
mirrored = gdal.GetDriverByName("GTiff").Create("mirrored.tif", 19, 18)
mirrored.SetGeoTransform((500190, -10, 0, 4100000, 0, 10))
mirrored.WriteArray(VALUES[::-1, ::-1])
del mirrored
save("world-file.tif", "Byte", "PROFILE=BASELINE TFW=YES")
gdal.Unlink("world-file.tif.aux.xml")
save("gap-side-file.tif", "Int16", "PROFILE=BASELINE", 0.25, 3, -9999)
save("gap-side-file.asc", "Int16", "", 0.25, 3, -9999, driver="AAIGrid")
save("gap-sparse.tif", "Float32", "SPARSE_OK=YES COMPRESS=DEFLATE " + TILES, no_data=-9999)
save("gap-infinite.tif", "Float32", "COMPRESS=DEFLATE", no_data=-np.inf)
save("gap-alpha.tif", "Byte", "ALPHA=YES", others=[None, 255 * PRESENT])
for name, inside in ("gap-inner-mask.tif", "YES"), ("gap-outer-mask.tif", "NO"):
    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", inside)
    masked = save(name, "Byte", south_up=True)
    masked.CreateMaskBand(gdal.GMF_PER_DATASET)
    masked.GetRasterBand(1).GetMaskBand().WriteArray(255 * PRESENT[::-1])
    del masked
