# The window. Each folder is one kind of view or one thing that views share; shell/ puts them together.

find_package(Qt6 REQUIRED COMPONENTS Widgets Network Svg Xml PrintSupport)
find_package(QCustomPlotQt6 REQUIRED)
weir_system_library(graphviz HEADER graphviz/gvc.h LIBRARIES gvc cgraph)
weir_system_library(qscintilla LIBRARIES qscintilla2_qt6)

weir_layer(gui FOLDER . USES relations LINKS system::graphviz system::pugixml)
target_link_libraries(weir_gui PUBLIC Qt6::Widgets Qt6::Network Qt6::Svg Qt6::Xml QCustomPlotQt6::QCustomPlotQt6 system::qscintilla)
# Told that this is C++20, the moc of Qt 6.4 reads on into <concepts>, which it cannot parse.
set_target_properties(weir_gui PROPERTIES AUTOMOC ON AUTOMOC_COMPILER_PREDEFINES OFF)
# The time goes into Qt's own code, so more optimisation would only slow the build.
target_compile_options(weir_gui PRIVATE -O1)
target_precompile_headers(weir_gui PRIVATE
    <QApplication> <QBoxLayout> <QGraphicsItem> <QGraphicsScene> <QGraphicsView> <QKeyEvent> <QLabel> <QLineEdit>
    <QMainWindow> <QMenu> <QPainter> <QTimer> <QToolButton> <QTreeWidget>
    <map> <span> <stop_token> <thread> <unordered_map> <unordered_set> <variant>)

file(GLOB_RECURSE resources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/icons/*.svg ${PROJECT_SOURCE_DIR}/resources/themes/*)
qt_add_resources(weir_gui resources PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${resources})

add_executable(weir-gui ${PROJECT_SOURCE_DIR}/app/gui/main.cpp)
target_link_libraries(weir-gui PRIVATE weir_gui weir_commands)
target_compile_options(weir-gui PRIVATE -O1)
target_precompile_headers(weir-gui REUSE_FROM weir_gui)
target_compile_definitions(weir-gui PRIVATE WEIR_VERSION="${PROJECT_VERSION}")
