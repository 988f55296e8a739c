/* QEMU's mps2-an386. Its RAM starts as zeros, and nothing here has other initial values. */
SECTIONS
{
    .text 0 : { LONG(0x20400000) KEEP(*(.vectors)) *(.text*) *(.rodata*) }
    .ARM.exidx : { *(.ARM.exidx*) }
    .bss 0x20000000 : { *(.bss*) }
}
