/** What both ends must agree on. */
@NullMarked
package org.refrain.common;

import org.jspecify.annotations.NullMarked;
