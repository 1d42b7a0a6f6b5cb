/**
 * What both ends of header compression must agree on. The format is in docs/headers.md.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.common.header;

import org.jspecify.annotations.NullMarked;
