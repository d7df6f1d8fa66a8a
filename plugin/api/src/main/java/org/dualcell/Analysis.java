package org.dualcell;

import java.util.Optional;

/**
 * Where one goal's error arises.
 *
 * @param weight the dual solution's linear part, z_T
 * @param indicators the estimate, cell by cell
 * @param nonconformity the paper's Section 6, if {@link Setting#DETAILS} is on
 */
public record Analysis(
    Solution weight, Indicators indicators, Optional<Nonconformity> nonconformity) {}
