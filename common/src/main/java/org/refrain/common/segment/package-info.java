/**
 * Checksums and segmentation on bare bytes, once it is known where the headers lie. Internal: not offered to other
 * programs, and may change in any release.
 */
@NullMarked
package org.refrain.common.segment;

import org.jspecify.annotations.NullMarked;
