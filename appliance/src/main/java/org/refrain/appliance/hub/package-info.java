/**
 * Many nodes behind one UDP socket. The {@code Listener} sorts datagrams by spoke, each {@code Worker} serves some of the
 * spokes, and the {@code Roster} follows the folder of keys.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.appliance.hub;

import org.jspecify.annotations.NullMarked;
