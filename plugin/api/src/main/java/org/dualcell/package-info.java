/**
 * Meshes, problems, goals and results. Start at {@link org.dualcell.Study}.
 *
 * <p>Types are immutable and thread-safe unless they say otherwise. Arrays are copied on the way in
 * and out. Vertices, cells and facets are numbered from 0.
 */
@NullMarked
package org.dualcell;

import org.jspecify.annotations.NullMarked;
