/** What an operator can set, with the defaults and the limits. */
@NullMarked
package org.refrain.common.settings;

import org.jspecify.annotations.NullMarked;
