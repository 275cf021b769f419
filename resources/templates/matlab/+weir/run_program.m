function status = run_program(make_simulator, words)
%RUN_PROGRAM Runs with the options of a command line, reports what goes wrong, and gives the exit status.
status = 0;
if any(strcmp(words, '--help'))
    disp('options: --start T, --stop T, --interval T, --tolerance E, --set NAME=VALUE, --vars A,B, -o FILE');
    return
end
try
    weir.run_options(make_simulator(), words, false);
catch problem
    fprintf(2, 'error: %s\n', problem.message);
    status = 3 - strcmp(problem.identifier, 'weir:usage');
end
end
