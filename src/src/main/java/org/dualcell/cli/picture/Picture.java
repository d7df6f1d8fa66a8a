package org.dualcell.cli.picture;

/**
 * An image.
 *
 * @param png its file
 * @param width in pixels
 * @param height in pixels
 */
public record Picture(byte[] png, int width, int height) {}
