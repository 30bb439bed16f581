#pragma once

#include <QObject>
#include <memory>

namespace lowlink::gui {

class Driver;

// Each test has a new window and new settings. The bodies are in a file for each group.
class WindowTest : public QObject {
  Q_OBJECT

 public:
  WindowTest();
  ~WindowTest() override;

 private Q_SLOTS:
  void init();
  void cleanup();

  // text_test.cpp
  void edits_keep_comments_and_layout_data();
  void edits_keep_comments_and_layout();
  void random_edits_change_only_their_value();

  // editing_test.cpp
  void forms_and_json_stay_in_step();
  void a_choice_shelves_and_restores_its_keys();
  void the_multiplexer_is_set_in_the_form_and_shown_as_a_layer();
  void defaults_follow_the_protocol_and_the_shared_stack();
  void a_framings_alias_shows_as_its_name_with_its_fields();
  void a_problem_is_explained_at_its_field();
  void bad_json_locks_the_forms_until_undone();
  void faults_follow_their_flow();
  void prefixes_are_added_and_removed();
  void the_table_of_faults_is_searched();
  void every_control_has_a_name();

  // files_test.cpp
  void every_corpus_scenario_round_trips();
  void the_gallery_opens_an_example();
  void unsaved_work_is_asked_about();
  void a_failed_open_or_save_loses_nothing();
  void unusual_text_survives_an_edit();
  void saving_elsewhere_keeps_relative_files();
  void the_next_window_remembers();

  // preview_test.cpp
  void selection_follows_between_the_views();
  void the_wheel_zooms_about_the_pointer();
  void overhead_is_shown_for_each_flow();
  void a_frame_is_broken_from_its_menu();
  void an_octet_is_overridden_from_the_hex_view();
  void an_endless_preview_gives_way();
  void markup_is_shown_as_text();
  void stepping_through_frames_data();
  void stepping_through_frames();

  // transfer_test.cpp
  void a_scenario_built_by_clicks_is_verified_by_tshark();
  void exports_equal_the_command_line_data();
  void exports_equal_the_command_line();
  void a_cancelled_export_changes_no_file();
  void wireshark_opens_only_with_the_plugin();
  void replay_sends_the_octets_and_records_the_answer();
  void replay_says_that_the_link_never_opened();
  void replay_stops_and_names_a_bad_port();
  void a_pasted_log_becomes_a_capture();
  void an_import_warning_names_the_fields_that_settle_it();
  void a_dropped_file_is_opened_or_imported();

 private:
  std::unique_ptr<Driver> user_;
};

}  // namespace lowlink::gui
