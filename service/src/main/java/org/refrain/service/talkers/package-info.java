/** The busiest hosts and ports. Internal: not offered to other programs, and may change in any release. */
@NullMarked
package org.refrain.service.talkers;

import org.jspecify.annotations.NullMarked;
