# Three components, one for each package: plugin, cli and gui. All paths lie under the prefix;
# tools/install and tools/package then move what Wireshark reads to where Wireshark looks.

set(wireshark_libdir "${CMAKE_INSTALL_LIBDIR}/wireshark")

if(TARGET lowlink_plugin)
  install(TARGETS lowlink_plugin COMPONENT plugin
    DESTINATION "${wireshark_libdir}/plugins/${LOWLINK_WIRESHARK_RELEASE}/epan")
  install(DIRECTORY plugin/profile/ COMPONENT plugin
    DESTINATION "${CMAKE_INSTALL_DATADIR}/wireshark/profiles/lowlink")
endif()

if(TARGET lowlink)
  install(TARGETS lowlink COMPONENT cli)
  file(RELATIVE_PATH program
    "${CMAKE_INSTALL_FULL_LIBDIR}/wireshark/extcap" "${CMAKE_INSTALL_FULL_BINDIR}/lowlink")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/packaging")
  file(CREATE_LINK "${program}" "${PROJECT_BINARY_DIR}/packaging/lowlink" SYMBOLIC)
  install(FILES "${PROJECT_BINARY_DIR}/packaging/lowlink" COMPONENT cli
    DESTINATION "${wireshark_libdir}/extcap")
  install(FILES "${PROJECT_BINARY_DIR}/lowlink.1" COMPONENT cli
    DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES packaging/lowlink.bash RENAME lowlink COMPONENT cli
    DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
  install(FILES packaging/lowlink.zsh RENAME _lowlink COMPONENT cli
    DESTINATION "${CMAKE_INSTALL_DATADIR}/zsh/site-functions")
  install(FILES generator/scenario/scenario.schema.json COMPONENT cli
    DESTINATION "${CMAKE_INSTALL_DATADIR}/lowlink")
  install(DIRECTORY corpus COMPONENT cli DESTINATION "${CMAKE_INSTALL_DATADIR}/lowlink")
  install(DIRECTORY docs COMPONENT cli TYPE DOC)
  install(FILES README.md COMPONENT cli TYPE DOC)
endif()

if(TARGET lowlink-gui)
  install(TARGETS lowlink-gui COMPONENT gui)
  configure_file(packaging/lowlink-gui.1.in lowlink-gui.1 @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/lowlink-gui.1" COMPONENT gui
    DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES generator/gui/lowlink-gui.desktop COMPONENT gui
    DESTINATION "${CMAKE_INSTALL_DATADIR}/applications")
  install(FILES generator/gui/lowlink.svg COMPONENT gui
    DESTINATION "${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps")
endif()
