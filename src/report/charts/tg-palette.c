/* Four fixed tables, in the order of TgInk. */
#include "report/charts/tg-palette.h"

const TgPalette *
tg_palette_get (gboolean is_dark, gboolean is_high_contrast)
{
  static const TgPalette light = { { 0xffffff, 0x2e3236, 0x666b73, 0xe4e6ea, 0x3a7fd9, 0xe8960c,
                                     0xcf2638, 0x2a9d68, 0x8e5bc2, 0x1b9aaa, 0x98704a, 0xb3b8c1 },
                                   FALSE };
  static const TgPalette dark = { { 0x363636, 0xf2f2f2, 0xb0b3b8, 0x4c4e52, 0x62a0ea, 0xf5b041,
                                    0xff6b6b, 0x4cc38a, 0xb98ae6, 0x45c4d1, 0xc9a178, 0x757a83 },
                                  FALSE };
  static const TgPalette stark_light = { { 0xffffff, 0x000000, 0x222222, 0x9a9a9a, 0x0b4fa8,
                                           0xa86200, 0xa50016, 0x0a6b3d, 0x61259e, 0x00626e,
                                           0x63401d, 0x707070 },
                                         TRUE };
  static const TgPalette stark_dark = { { 0x1e1e1e, 0xffffff, 0xe6e6e6, 0x808080, 0x8fc1ff,
                                          0xffcf66, 0xff9494, 0x7be8b2, 0xd9b3ff, 0x7fe6f0,
                                          0xe6c49f, 0xa8a8a8 },
                                        TRUE };

  if (is_high_contrast)
    return is_dark ? &stark_dark : &stark_light;
  return is_dark ? &dark : &light;
}
