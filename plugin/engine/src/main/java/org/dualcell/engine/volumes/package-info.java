/** Voronoi and Donald control volumes. */
@NullMarked
package org.dualcell.engine.volumes;

import org.jspecify.annotations.NullMarked;
