/* Standard output. On a terminal, control characters other than line ends are made visible, so
 * that no command in any format can let imported text drive it. */
#pragma once

#include <gio/gio.h>

GOutputStream *tg_standard_output_new (void);
