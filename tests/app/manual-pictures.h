/* Takes the pictures of docs/images in the real window, with the sample study open. */
#pragma once

void manual_take_pictures (const char *folder);
