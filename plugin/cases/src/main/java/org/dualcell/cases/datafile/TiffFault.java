package org.dualcell.cases.datafile;

/** Why a TIFF cannot be read, in words that follow its name. */
final class TiffFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  private TiffFault(String message) {
    super(message);
  }

  static TiffFault damaged(String how) {
    return new TiffFault("is damaged: " + how + "; copy or export it again");
  }

  static TiffFault unsupported(String what) {
    return new TiffFault(
        "has "
            + what
            + ", which cannot be read; convert it, as gdal_translate -ot Float32 -co"
            + " COMPRESS=DEFLATE does");
  }
}
