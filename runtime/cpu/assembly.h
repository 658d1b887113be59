#pragma once

/* Defines a function that a program may replace. */
#define FUNCTION(name, body)                                                                        \
  __asm__(".section .text." #name ",\"ax\",@progbits\n.p2align 4\n.weak " #name "\n.type " #name \
          ",@function\n" #name ":\n" body ".size " #name ", . - " #name "\n.text\n")
