// The kernel's scratch space on the stack is written before it is read, and clearing it would cost as much as the series.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
