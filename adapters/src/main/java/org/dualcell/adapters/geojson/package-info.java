/** Outlines from GeoJSON, and control volumes as GeoJSON. */
@NullMarked
package org.dualcell.adapters.geojson;

import org.jspecify.annotations.NullMarked;
