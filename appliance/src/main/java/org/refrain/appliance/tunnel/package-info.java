/**
 * A node whose WAN is an encrypted channel over UDP. Only the daemon and its loop assume that there is one peer.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.appliance.tunnel;

import org.jspecify.annotations.NullMarked;
