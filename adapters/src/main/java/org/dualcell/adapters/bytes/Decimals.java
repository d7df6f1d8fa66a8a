package org.dualcell.adapters.bytes;

import java.math.BigInteger;

/**
 * Converts between doubles and decimal digits by one multiplication with the leading 64 bits of a
 * power of ten. Where that cannot settle the rounding it says so, and callers ask the JDK.
 */
final class Decimals {
  private static final int RANGE = 160;

  /** 10^(k - RANGE) lies in [LEADING[k], LEADING[k] + 1) * 2^SCALE[k]; LEADING is unsigned. */
  private static final long[] LEADING = new long[2 * RANGE + 1];

  private static final int[] SCALE = new int[2 * RANGE + 1];

  static {
    BigInteger power = BigInteger.ONE;
    for (int k = 0; k <= RANGE; k++) {
      int bits = power.bitLength();
      LEADING[RANGE - k] = BigInteger.ONE.shiftLeft(bits + 63).divide(power).longValue();
      SCALE[RANGE - k] = -bits - 63;
      LEADING[RANGE + k] = power.shiftLeft(64 - bits).longValue();
      SCALE[RANGE + k] = bits - 64;
      power = power.multiply(BigInteger.TEN);
    }
  }

  private Decimals() {}

  /** The double nearest to the unsigned {@code digits} times 10^exponent, or NaN if unsure. */
  static double nearest(long digits, int exponent) {
    if (digits == 0) {
      return 0;
    }
    if (Math.abs(exponent) > RANGE) {
      return Double.NaN;
    }
    int shift = Long.numberOfLeadingZeros(digits);
    long product = highProduct(digits << shift, LEADING[exponent + RANGE]);
    int spare = product < 0 ? 11 : 10;
    long half = 1L << (spare - 1);
    long rest = product & (2 * half - 1);
    // The true product exceeds this one by less than 2.
    if (rest == half || rest == half - 1) {
      return Double.NaN;
    }
    long significand = (product >>> spare) + (rest > half ? 1 : 0);
    long power = SCALE[exponent + RANGE] + 64L - shift + spare;
    return significand * Double.longBitsToDouble((power + 1023) << 52);
  }

  /**
   * A positive value over 10^exponent, rounded, if that has at most 18 digits; 0 if out of range.
   */
  static long digits(double value, int exponent) {
    if (Math.abs(exponent) > RANGE) {
      return 0;
    }
    long significand = (Double.doubleToRawLongBits(value) << 11) | Long.MIN_VALUE;
    long product = highProduct(significand, LEADING[RANGE - exponent]);
    int fraction = -(Math.getExponent(value) + 1 + SCALE[RANGE - exponent]);
    return ((product >>> (fraction - 1)) + 1) >>> 1;
  }

  /** The upper half of the unsigned product of two numbers whose top bits are set. */
  private static long highProduct(long left, long right) {
    return Math.multiplyHigh(left, right) + left + right;
  }
}
