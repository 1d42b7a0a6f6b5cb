/**
 * Gets the forwarding code loaded and compiled before the first real frame needs it.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.appliance.warmup;

import org.jspecify.annotations.NullMarked;
