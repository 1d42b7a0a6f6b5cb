/** What the WAN carried, by day and by billing month. Internal: not offered to other programs, and may change in any release. */
@NullMarked
package org.refrain.service.usage;

import org.jspecify.annotations.NullMarked;
