/**
 * Numbered, acknowledged datagrams between two boxes. It carries bundles, and knows nothing of what they hold.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.link;

import org.jspecify.annotations.NullMarked;
