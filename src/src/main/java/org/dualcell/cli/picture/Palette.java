package org.dualcell.cli.picture;

import java.nio.ByteBuffer;

/**
 * The colours of a picture. A pixel is one byte: the background, or one of a few colours in one of
 * a few shades. That bounds a picture's size.
 *
 * @param colours as 0xRRGGBB; at most 36
 */
public record Palette(int[] colours) {

  /** The shades up to this one stand for less and less light; this one is for lines. */
  static final int EDGE = 6;

  private static final int SHADES = EDGE + 1;

  /** From violet through green to yellow, ever lighter, so that it also works in grey. */
  private static final int[] STOPS = {
    0x4b2a7b, 0x3f54a0, 0x2e7fa3, 0x25a397, 0x5cc370, 0xb2dc48, 0xfbe93b
  };

  /** For materials, which are pale enough to be written on. */
  public static final Palette MATERIALS =
      new Palette(
          new int[] {
            0xc9d3e0, 0xf2cf8c, 0xa9d6b4, 0xe9a9a3, 0xc5b3e0, 0x9fd3e6, 0xdcdc9b, 0xd9b699,
            0xedb7d8, 0x8fb3a8, 0x9aa7d9, 0xbfbfbf
          });

  /** For conditions; the first is for walls through which nothing passes. */
  public static final Palette CONDITIONS =
      new Palette(
          new int[] {
            0xb4bac4, 0xe0523c, 0x2f7fd6, 0x23a05a, 0xf0a020, 0x9757d1, 0x14b0b8, 0xd9559f,
            0x8c6239, 0x9bb520, 0x2c4a8f, 0x8f2430
          });

  /** The colour at a share of a scale. */
  static int ramp(double share) {
    double place = share * (STOPS.length - 1);
    int stop = Math.min((int) place, STOPS.length - 2);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (STOPS[stop] >> shift) & 0xff;
      int to = (STOPS[stop + 1] >> shift) & 0xff;
      colour |= (int) Math.round(from + (place - stop) * (to - from)) << shift;
    }
    return colour;
  }

  /** The place of a colour; beyond the last, all but the first recur. */
  private int place(int index) {
    return index < colours.length ? index : 1 + (index - 1) % (colours.length - 1);
  }

  /** One colour in full light. */
  public int colour(int index) {
    return colours[place(index)];
  }

  /** The pixel for a colour in a shade; the background is 0. */
  byte pixel(int index, int shade) {
    return (byte) (1 + SHADES * place(index) + shade);
  }

  /** Red, green and blue for each pixel value. */
  byte[] table() {
    ByteBuffer table = ByteBuffer.allocate(3 * (1 + colours.length * SHADES));
    table.put((byte) 0xff).putShort((short) 0xffff);
    for (int colour : colours) {
      for (int shade = 0; shade < SHADES; shade++) {
        double light = shade == EDGE ? 0.45 : 1 - 0.075 * shade;
        for (int shift = 16; shift >= 0; shift -= 8) {
          table.put((byte) Math.round(light * ((colour >> shift) & 0xff)));
        }
      }
    }
    return table.array();
  }
}
