package org.dualcell.cli.picture;

/**
 * An image with the meaning of its colours.
 *
 * @param png the image's file
 * @param width in pixels
 * @param height in pixels
 * @param scale the values that the {@link Palette} spans
 * @param range all values; those beyond the scale have the colour of its end
 */
public record Picture(byte[] png, int width, int height, Scale scale, Scale range) {}
