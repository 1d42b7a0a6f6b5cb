/** The status page. Internal: not offered to other programs, and may change in any release. */
@NullMarked
package org.refrain.service.page;

import org.jspecify.annotations.NullMarked;
