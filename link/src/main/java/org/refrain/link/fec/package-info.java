/**
 * Repair without a round trip: a random linear code over a sliding window of segments, in the manner of RFC 8681.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.link.fec;

import org.jspecify.annotations.NullMarked;
