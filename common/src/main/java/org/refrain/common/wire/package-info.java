/** The frames that cross the WAN under Refrain's EtherType, as docs/protocol.md specifies them. */
@NullMarked
package org.refrain.common.wire;

import org.jspecify.annotations.NullMarked;
