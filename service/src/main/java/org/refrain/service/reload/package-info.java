/**
 * What a daemon runs with, how its config file differs from that, and applying the difference.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.service.reload;

import org.jspecify.annotations.NullMarked;
