package org.dualcell.cli.picture;

import java.nio.ByteBuffer;

/**
 * The colours of all pictures. A pixel is one byte: the background, or one of a few bands of value
 * in one of a few shades. That bounds a picture's size, and the bands read as contours.
 */
public final class Palette {
  /** The number of colours from the least value to the greatest. */
  public static final int BANDS = 32;

  static final byte BACKGROUND = 0;

  /** The shades below this one stand for less and less light; this one is for edges. */
  static final int EDGE = 6;

  private static final int SHADES = EDGE + 1;

  /** From violet through green to yellow, ever lighter, so that it also works in grey. */
  private static final int[] STOPS = {
    0x4b2a7b, 0x3f54a0, 0x2e7fa3, 0x25a397, 0x5cc370, 0xb2dc48, 0xfbe93b
  };

  private Palette() {}

  /** A band's colour in full light, as 0xRRGGBB. */
  public static int colour(int band) {
    return colour(band, 1);
  }

  private static int colour(int band, double light) {
    double place = (double) band / (BANDS - 1) * (STOPS.length - 1);
    int stop = Math.min((int) place, STOPS.length - 2);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (STOPS[stop] >> shift) & 0xff;
      int to = (STOPS[stop + 1] >> shift) & 0xff;
      colour |= (int) Math.round(light * (from + (place - stop) * (to - from))) << shift;
    }
    return colour;
  }

  /** The pixel for a share of a scale, from 0 to 1. */
  static byte pixel(double share, int shade) {
    return (byte) (1 + SHADES * Math.max(0, Math.min(BANDS - 1, (int) (share * BANDS))) + shade);
  }

  /** Red, green and blue for each pixel value. */
  static byte[] table() {
    ByteBuffer table = ByteBuffer.allocate(3 * (1 + BANDS * SHADES));
    table.put((byte) 0xff).putShort((short) 0xffff);
    for (int band = 0; band < BANDS; band++) {
      for (int shade = 0; shade < SHADES; shade++) {
        int colour = colour(band, shade == EDGE ? 0.35 : 1 - 0.07 * shade);
        table.put((byte) (colour >> 16)).putShort((short) colour);
      }
    }
    return table.array();
  }
}
