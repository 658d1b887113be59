/** The variables by which the runtime finds its folders. As natively, only ne_filesystem opens the working folder. */
export const FOLDERS = { NE_FILES_DIR: '/app', NE_PRIVATE_DIR: '/private', NE_TEMP_DIR: '/tmp', PWD: '/work' };
