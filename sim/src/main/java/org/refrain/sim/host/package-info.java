/**
 * Hosts that react to what they receive, and the event loop that joins them to two boxes and a link. Internal: not
 * offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.sim.host;

import org.jspecify.annotations.NullMarked;
