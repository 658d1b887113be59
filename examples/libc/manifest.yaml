- dependency:
    name: libc
    major: 1
